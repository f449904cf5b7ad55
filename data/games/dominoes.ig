% Domineering. Black lays dominoes upright and White flat. Whoever has no room loses.
#boardsize
4 4
#depth
9
#blackactions
:action upright
:precondition (open(?x,?y) open(?x,?y+1))
:effect (black(?x,?y) black(?x,?y+1))
#whiteactions
:action flat
:precondition (open(?x,?y) open(?x+1,?y))
:effect (white(?x,?y) white(?x+1,?y))
