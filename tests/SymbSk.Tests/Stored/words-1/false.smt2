; No constant is above every sum.
(declare-const top (_ BitVec 8))
(assert (forall ((x (_ BitVec 8)) (y (_ BitVec 8))) (=> (= y (bvmul x #x03)) (bvult (bvadd y x) (bvand top #xf0)))))
(check-sat)
