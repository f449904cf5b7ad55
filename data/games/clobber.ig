% Clobber. A stone moves onto an opposing one beside it, and removes it. Whoever cannot move loses.
#boardsize
5 4
#init
black(1,1) white(2,1) black(3,1) white(4,1) black(5,1)
white(1,2) black(2,2) white(3,2) black(4,2) white(5,2)
black(1,3) white(2,3) black(3,3) white(4,3) black(5,3)
white(1,4) black(2,4) white(3,4) black(4,4) white(5,4)
#depth
20

#blackactions
:action left
:precondition (black(?x,?y) white(?x-1,?y))
:effect (open(?x,?y) black(?x-1,?y))
:action right
:precondition (black(?x,?y) white(?x+1,?y))
:effect (open(?x,?y) black(?x+1,?y))
:action up
:precondition (black(?x,?y) white(?x,?y-1))
:effect (open(?x,?y) black(?x,?y-1))
:action down
:precondition (black(?x,?y) white(?x,?y+1))
:effect (open(?x,?y) black(?x,?y+1))

#whiteactions
:action left
:precondition (white(?x,?y) black(?x-1,?y))
:effect (open(?x,?y) white(?x-1,?y))
:action right
:precondition (white(?x,?y) black(?x+1,?y))
:effect (open(?x,?y) white(?x+1,?y))
:action up
:precondition (white(?x,?y) black(?x,?y-1))
:effect (open(?x,?y) white(?x,?y-1))
:action down
:precondition (white(?x,?y) black(?x,?y+1))
:effect (open(?x,?y) white(?x,?y+1))
