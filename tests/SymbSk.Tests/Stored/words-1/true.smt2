; Two variables called x, a name in bars, and a quantifier in both polarities.
(declare-const |a key| (_ BitVec 8))
(declare-const p Bool)
(assert (forall ((x (_ BitVec 8))) (exists ((y (_ BitVec 8))) (= (bvadd y x) |a key|))))
(assert (forall ((x (_ BitVec 8))) (exists ((z (_ BitVec 8))) (and (bvule x z) (= (bvand z |a key|) |a key|)))))
(assert (= p (exists ((v (_ BitVec 8))) (bvult |a key| v))))
(assert (and p (bvugt |a key| #x10)))
(check-sat)
