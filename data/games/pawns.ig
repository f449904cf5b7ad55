% Three pawns each. A pawn steps forward or captures diagonally, and one that reaches the far row wins.
#boardsize
3 4
#init
white(1,1) white(2,1) white(3,1)
black(1,4) black(2,4) black(3,4)
#depth
15
#blackgoal
black(?x,ymin)
#whitegoal
white(?x,ymax)

#blackactions
:action step
:precondition (black(?x,?y) open(?x,?y-1))
:effect (open(?x,?y) black(?x,?y-1))
:action left
:precondition (black(?x,?y) white(?x-1,?y-1))
:effect (open(?x,?y) black(?x-1,?y-1))
:action right
:precondition (black(?x,?y) white(?x+1,?y-1))
:effect (open(?x,?y) black(?x+1,?y-1))

#whiteactions
:action step
:precondition (white(?x,?y) open(?x,?y+1))
:effect (open(?x,?y) white(?x,?y+1))
:action left
:precondition (white(?x,?y) black(?x-1,?y+1))
:effect (open(?x,?y) white(?x-1,?y+1))
:action right
:precondition (white(?x,?y) black(?x+1,?y+1))
:effect (open(?x,?y) white(?x+1,?y+1))
