; Round x up to a multiple of 8, with one addition and one mask. The two constants are holes.
(define-sort Word () (_ BitVec 32))
(declare-const bias Word)
(declare-const mask Word)
(define-fun aligned ((x Word)) Word (bvand (bvadd x bias) mask))

; For every x the result is a multiple of 8, and is x plus some padding below 8.
(assert (forall ((x Word)) (exists ((padding Word))
  (and (= (bvurem (aligned x) #x00000008) #x00000000)
       (= (aligned x) (bvadd x padding))
       (bvult padding #x00000008)))))
(check-sat)
(get-value (bias mask))
