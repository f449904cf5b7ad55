; symbsk-certificate 1 answer false
(define-fun x ((top (_ BitVec 8))) (_ BitVec 8) #xff)
(define-fun y ((top (_ BitVec 8))) (_ BitVec 8) #xfd)
