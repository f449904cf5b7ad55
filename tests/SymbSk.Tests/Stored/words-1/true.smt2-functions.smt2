; symbsk-certificate 1 answer true
; symbsk-name a%2520key a%20key
(define-fun a%20key () (_ BitVec 8) #x88)
(define-fun p () Bool true)
(define-fun holds () Bool true)
(define-fun v () (_ BitVec 8) #xff)
(define-fun y ((x (_ BitVec 8)) (x!2 (_ BitVec 8)) (v!2 (_ BitVec 8))) (_ BitVec 8) (bvsub (bvneg x) #x78))
(define-fun z ((x (_ BitVec 8)) (x!2 (_ BitVec 8)) (v!2 (_ BitVec 8))) (_ BitVec 8) #xff)
