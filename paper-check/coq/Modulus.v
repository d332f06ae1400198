(* The modulus of complex numbers, in the forms that the proofs need. *)
Require Import Reals Lra Coquelicot.Coquelicot.
Open Scope R_scope.

Lemma le_by_squares x y : 0 <= y -> x ^ 2 <= y ^ 2 -> x <= y.
Proof. nra. Qed.

Lemma square_le x y : Rabs x <= y -> x ^ 2 <= y ^ 2.
Proof. intros bounded%Rabs_le_between. nra. Qed.

Lemma modulus_squared z : Cmod z ^ 2 = fst z ^ 2 + snd z ^ 2.
Proof. apply pow2_sqrt. nra. Qed.

Lemma modulus_le z r : 0 <= r -> fst z ^ 2 + snd z ^ 2 <= r ^ 2 -> Cmod z <= r.
Proof. rewrite <- modulus_squared. apply le_by_squares. Qed.

Lemma modulus_eq z r : 0 <= r -> fst z ^ 2 + snd z ^ 2 = r ^ 2 -> Cmod z = r.
Proof. intros sign square. unfold Cmod. rewrite square. now apply sqrt_pow2. Qed.

Lemma modulus_conjugate z : Cmod (Cconj z) = Cmod z.
Proof. unfold Cmod. f_equal. simpl. ring. Qed.

Lemma imaginary_le_modulus z : Rabs (snd z) <= Cmod z.
Proof. exact (Rle_trans _ _ _ (Rmax_r _ _) (Rmax_Cmod z)). Qed.

Lemma real_le_modulus z : Rabs (fst z) <= Cmod z.
Proof. exact (Rle_trans _ _ _ (Rmax_l _ _) (Rmax_Cmod z)). Qed.

Lemma modulus_of_sum (z a b : C) r s : z = (a + b)%C -> Cmod a <= r -> Cmod b <= s -> Cmod z <= r + s.
Proof. intros ->. pose proof (Cmod_triangle a b). lra. Qed.

Lemma modulus_of_product (a b : C) r s : Cmod a <= r -> Cmod b <= s -> Cmod (a * b)%C <= r * s.
Proof. rewrite Cmod_mult. apply Rmult_le_compat; apply Cmod_ge_0. Qed.
