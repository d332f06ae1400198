(* The errors of one product and of the two butterflies. *)
Require Import Reals Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel FftBounds Modulus.
Open Scope R_scope.

Lemma pair_norm_nonnegative a b : 0 <= pair_norm a b.
Proof. apply sqrt_pos. Qed.

Lemma pair_norm_squared a b : pair_norm a b ^ 2 = Cmod a ^ 2 + Cmod b ^ 2.
Proof. apply pow2_sqrt. nra. Qed.

Lemma pair_norm_le a b r : 0 <= r -> Cmod a ^ 2 + Cmod b ^ 2 <= r ^ 2 -> pair_norm a b <= r.
Proof. rewrite <- pair_norm_squared. apply le_by_squares. Qed.

Lemma pair_norm_of_sum (p m p1 m1 p2 m2 : C) r s : p = (p1 + p2)%C -> m = (m1 + m2)%C ->
  pair_norm p1 m1 <= r -> pair_norm p2 m2 <= s -> pair_norm p m <= r + s.
Proof.
  intros -> -> first second.
  eapply Rle_trans; [|exact (modulus_of_sum _ (Cmod p1, Cmod m1) (Cmod p2, Cmod m2) r s eq_refl first second)].
  apply sqrt_le_1_alt, Rplus_le_compat; apply pow_incr; (split; [apply Cmod_ge_0 | apply Cmod_triangle]).
Qed.

Lemma parallelogram a y : Cmod (a + y)%C ^ 2 + Cmod (a - y)%C ^ 2 = 2 * (Cmod a ^ 2 + Cmod y ^ 2).
Proof. rewrite !modulus_squared. simpl. ring. Qed.

Lemma butterfly_doubles w a x : Cmod w = 1 ->
  Cmod (a + w * x)%C ^ 2 + Cmod (a - w * x)%C ^ 2 = 2 * (Cmod a ^ 2 + Cmod x ^ 2).
Proof. intros unit. rewrite parallelogram, Cmod_mult, unit. ring. Qed.

Lemma modulus_near (z exact : C) r s : Cmod (z - exact)%C <= r -> Cmod exact <= s -> Cmod z <= r + s.
Proof. apply modulus_of_sum. ring. Qed.

Section Model.
Variables u b : R.
Hypothesis u_sign : 0 <= u.

Lemma rounds_error exact result : rounds u exact result -> (result - exact) ^ 2 <= u ^ 2 * exact ^ 2.
Proof. intros (d & small%square_le & ->). pose proof (pow2_ge_0 exact). nra. Qed.

Lemma parts_error (exact result : C) r :
  parts_round u exact result -> Cmod exact <= r -> Cmod (result - exact)%C <= u * r.
Proof.
  intros [real%rounds_error imaginary%rounds_error] size. pose proof (Cmod_ge_0 exact).
  apply Rle_trans with (u * Cmod exact); [|nra]. apply modulus_le; [nra|].
  rewrite Rpow_mult_distr, modulus_squared. unfold Re, Im in *. simpl. lra.
Qed.

(* Two fused operations, of which the first rounds [inner] and the second adds [rest]. *)
Lemma two_roundings (exact inner rest t result : C) r s :
  parts_round u inner t -> parts_round u (rest + t)%C result -> exact = (rest + inner)%C ->
  Cmod inner <= r -> Cmod exact <= s -> Cmod (result - exact)%C <= u * (1 + u) * r + u * s.
Proof.
  intros first second -> inner_size exact_size. apply (parts_error _ _ r) in first; [|assumption].
  apply (parts_error _ _ (u * r + s)) in second.
  - replace (_ + u * s) with (u * (u * r + s) + u * r) by ring.
    eapply modulus_of_sum; [|exact second | exact first]. ring.
  - eapply modulus_of_sum; [|exact first | exact exact_size]. ring.
Qed.

Lemma rounds_same exact same result : rounds u exact result -> exact = same -> rounds u same result.
Proof. now intros ? <-. Qed.

Lemma product_error_bound x y z :
  product u x y z -> distance z (x * y)%C <= (product_growth u - 1) * (Cmod x * Cmod y).
Proof.
  intros (s & t & (d & small & ->) & real & cross & imaginary).
  eapply Rle_trans.
  - apply (two_roundings _ (RtoC (Im x) * (Ci * y))%C (RtoC (Re x) * y)%C (- (Im x * Im y * (1 + d)), t)).
    + split; [exists d; split; [assumption|] | apply (rounds_same _ _ _ cross)]; unfold Re, Im; simpl; ring.
    + split; (eapply rounds_same; [eassumption|]); unfold Re, Im; simpl; ring.
    + apply injective_projections; unfold Re, Im; simpl; ring.
    + apply modulus_of_product; [rewrite Cmod_R; apply imaginary_le_modulus|].
      rewrite Cmod_mult, (modulus_eq Ci 1), Rmult_1_l by (simpl; lra). apply Rle_refl.
    + apply Req_le, Cmod_mult.
  - unfold product_growth. lra.
Qed.

Lemma add_product_roundings a x y z r s : add_product u a x y z ->
  Cmod a + Cmod x * Cmod y <= r -> Cmod (a + x * y)%C <= s -> Cmod (z - (a + x * y))%C <= u * (1 + u) * r + u * s.
Proof.
  intros (t_real & t_imaginary & ? & ? & ? & ?) inner_size.
  apply (two_roundings _ (a + RtoC (Re x) * y)%C (RtoC (Im x) * (Ci * y))%C (t_real, t_imaginary)).
  1, 2: split; (eapply rounds_same; [eassumption|]); unfold Re, Im; simpl; ring.
  - apply injective_projections; unfold Re, Im; simpl; ring.
  - eapply Rle_trans; [|exact inner_size]. eapply modulus_of_sum; [reflexivity | apply Rle_refl|].
    apply modulus_of_product; [rewrite Cmod_R; apply real_le_modulus | apply Rle_refl].
Qed.

Lemma add_product_error a x y z r : add_product u a x y z -> Cmod a + Cmod x * Cmod y <= r ->
  Cmod (z - (a + x * y))%C <= ((1 + u) ^ 2 - 1) * r.
Proof.
  intros rounded size. eapply Rle_trans; [apply (add_product_roundings _ _ _ _ r r rounded size) | lra].
  rewrite <- Cmod_mult in size. exact (Rle_trans _ _ _ (Cmod_triangle _ _) size).
Qed.

Lemma inverse_butterfly_error_bound w p m a x : Cmod w = 1 -> inverse_butterfly u b w p m a x ->
  distance a (p + m)%C <= u * Cmod (p + m)%C /\
  distance x ((p - m) * Cconj w)%C <= (inverse_growth u b - 1) * Cmod (p - m)%C.
Proof.
  intros unit (w' & d & root & sum & difference & multiplied%product_error_bound).
  split; [now apply parts_error, Rle_refl|]. set (r := Cmod (p - m)%C).
  apply (parts_error _ _ r) in difference; [|apply Rle_refl].
  pose proof (modulus_near _ _ _ r difference (Rle_refl r)) as d_size.
  assert (conjugates : Cmod (Cconj w' - Cconj w)%C <= b).
  { unfold distance in root. rewrite <- modulus_conjugate in root.
    now replace (Cconj w' - Cconj w)%C with (Cconj (w' - w)%C) by (apply injective_projections; simpl; ring). }
  apply Req_le in unit. rewrite <- modulus_conjugate in unit.
  pose proof (modulus_of_product _ _ _ _ d_size (modulus_near _ _ _ _ conjugates unit)) as size.
  rewrite Cmod_mult in size. apply (Rmult_le_compat_l (product_growth u - 1)) in size; [|unfold product_growth; nra].
  eapply Rle_trans.
  - eapply modulus_of_sum; [| exact (Rle_trans _ _ _ multiplied size) |
      exact (modulus_of_sum _ _ _ _ _ eq_refl (modulus_of_product _ _ _ _ d_size conjugates)
                                              (modulus_of_product _ _ _ _ difference unit))].
    ring.
  - unfold inverse_growth, product_growth. lra.
Qed.

(* 3.15 is just above sqrt 2 + sqrt 3. The error of p enters m too, which gives a factor sqrt 2. *)
Lemma forward_roundings (p0 m0 p m : C) size : pair_norm p0 m0 <= size ->
  Cmod (p - p0)%C <= u * (1 + u) * size + u * Cmod p0 -> parts_round u (p0 + m0 - p)%C m ->
  pair_norm (p - p0)%C (m - m0)%C <= ((1 + u) ^ 3 * (1 + u / 6) - 1) * size.
Proof.
  intros whole first last. set (e := Cmod (p - p0)%C) in *.
  pose proof (pair_norm_nonnegative p0 m0). pose proof (Cmod_ge_0 p0). pose proof (Cmod_ge_0 m0).
  assert (0 <= e) by apply Cmod_ge_0.
  assert (squares : Cmod p0 ^ 2 + Cmod m0 ^ 2 <= size ^ 2) by (rewrite <- pair_norm_squared; nra).
  apply (parts_error _ _ (Cmod m0 + e)) in last.
  2: { apply (modulus_of_sum _ m0 (- (p - p0))%C); [ring | | rewrite Cmod_opp]; apply Rle_refl. }
  apply Rle_trans with (283 / 200 * e + u * (Cmod m0 + e)).
  - apply (pair_norm_of_sum _ _ (p - p0)%C (- (p - p0))%C (RtoC 0) (m - (p0 + m0 - p))%C); [ring | ring | |].
    + apply pair_norm_le; [|rewrite Cmod_opp; fold e]; nra.
    + apply pair_norm_le; [nra|]. rewrite Cmod_0, pow_i, Rplus_0_l by auto.
      apply pow_incr. split; [apply Cmod_ge_0 | exact last].
  - assert (mixed : 283 / 200 * Cmod p0 + Cmod m0 <= 347 / 200 * size).
    { apply le_by_squares; [lra|]. pose proof (pow2_ge_0 (Cmod p0 - 283 / 200 * Cmod m0)).
      pose proof (pow2_ge_0 size). lra. }
    assert (alone : Cmod p0 <= size) by (apply le_by_squares; [lra | pose proof (pow2_ge_0 (Cmod m0)); lra]).
    apply (Rmult_le_compat_l (283 / 200 + u)) in first; [|lra].
    apply (Rmult_le_compat_l u) in mixed; [|lra]. apply (Rmult_le_compat_l (u ^ 2)) in alone; [|now apply pow_le].
    assert (forall k, 0 <= u ^ k * size) as sign by (intros; apply Rmult_le_pos; [apply pow_le|]; lra).
    pose proof (sign 1%nat). pose proof (sign 2%nat). pose proof (sign 3%nat). pose proof (sign 4%nat). lra.
Qed.

Lemma fused_butterfly_error w a x p m size : add_product u a w x p -> parts_round u (RtoC 2 * a - p)%C m ->
  pair_norm (a + w * x)%C (a - w * x)%C <= size ->
  pair_norm (p - (a + w * x))%C (m - (a - w * x))%C <= ((1 + u) ^ 3 * (1 + u / 6) - 1) * size.
Proof.
  intros first last whole. apply (forward_roundings _ _ _ _ _ whole).
  - apply (add_product_roundings _ _ _ _ _ _ first); [|apply Rle_refl]. eapply Rle_trans; [|exact whole].
    apply le_by_squares; [apply sqrt_pos|]. rewrite pair_norm_squared, parallelogram, Cmod_mult.
    pose proof (pow2_ge_0 (Cmod a - Cmod w * Cmod x)). lra.
  - replace (a + w * x + (a - w * x))%C with (RtoC 2 * a)%C; [exact last|].
    apply injective_projections; simpl; ring.
Qed.

Lemma pair_norm_scaled p m p0 m0 c r : 0 <= c -> Cmod p <= c * Cmod p0 -> Cmod m <= c * Cmod m0 ->
  pair_norm p0 m0 <= r -> pair_norm p m <= c * r.
Proof.
  intros sign first second whole. eapply Rle_trans; [|exact (Rmult_le_compat_l _ _ _ sign whole)].
  apply pair_norm_le; [auto using Rmult_le_pos, pair_norm_nonnegative|].
  rewrite Rpow_mult_distr, pair_norm_squared, Rmult_plus_distr_l, <- !Rpow_mult_distr.
  apply Rplus_le_compat; apply pow_incr; auto using Cmod_ge_0.
Qed.

(* An error in the product y enters both results. *)
Lemma error_in_both a y e c r : 0 <= c -> Cmod e <= c * Cmod y -> pair_norm (a + y)%C (a - y)%C <= r ->
  pair_norm e (- e)%C <= c * r.
Proof.
  intros sign small whole. apply (pair_norm_scaled _ _ y y); rewrite ?Cmod_opp; try assumption.
  eapply Rle_trans; [|exact whole]. apply sqrt_le_1_alt. rewrite parallelogram. pose proof (pow2_ge_0 (Cmod a)). lra.
Qed.

Lemma plain_butterfly_error w a x t p m size :
  product u x w t -> parts_round u (a + t)%C p -> parts_round u (a - t)%C m ->
  pair_norm (a + w * x)%C (a - w * x)%C <= size ->
  pair_norm (p - (a + w * x))%C (m - (a - w * x))%C <= ((1 + u) ^ 3 * (1 + u / 6) - 1) * size.
Proof.
  intros multiplied%product_error_bound sum difference whole. rewrite <- Cmod_mult, Cmult_comm in multiplied.
  apply (error_in_both a _ _ _ size) in multiplied; [|unfold product_growth; nra | exact whole].
  apply Rle_trans with (u * (size + (product_growth u - 1) * size) + (product_growth u - 1) * size).
  - eapply (pair_norm_of_sum _ _ (p - (a + t))%C (m - (a - t))%C); [| | | exact multiplied]; [ring | ring |].
    apply (pair_norm_scaled _ _ (a + t)%C (a - t)%C); auto using parts_error, Rle_refl.
    eapply pair_norm_of_sum; [| | exact whole | exact multiplied]; ring.
  - pose proof (pair_norm_nonnegative (a + w * x)%C (a - w * x)%C).
    assert (0 <= (1 + u) ^ 3 * u * size) by (apply Rmult_le_pos; [apply Rmult_le_pos; [apply pow_le|]|]; lra).
    unfold product_growth. lra.
Qed.

Lemma forward_butterfly_error_bound w a x p m : Cmod w = 1 -> forward_butterfly u b w a x p m ->
  pair_norm (p - (a + w * x))%C (m - (a - w * x))%C <=
  (forward_growth u b - 1) * pair_norm (a + w * x)%C (a - w * x)%C.
Proof.
  intros unit (w' & root & operations). set (size := pair_norm (a + w * x)%C (a - w * x)%C).
  assert (root_error : pair_norm ((w' - w) * x)%C (- ((w' - w) * x))%C <= b * size).
  { apply (error_in_both a (w * x)%C); [exact (Rle_trans _ _ _ (Cmod_ge_0 _) root) | | apply Rle_refl].
    apply modulus_of_product; [exact root | rewrite Cmod_mult, unit; lra]. }
  assert (stored_size : pair_norm (a + w' * x)%C (a - w' * x)%C <= size + b * size).
  { eapply pair_norm_of_sum; [| | apply Rle_refl | exact root_error]; ring. }
  apply Rle_trans with (((1 + u) ^ 3 * (1 + u / 6) - 1) * (size + b * size) + b * size); [|unfold forward_growth; lra].
  eapply (pair_norm_of_sum _ _ (p - (a + w' * x))%C (m - (a - w' * x))%C); [| | | exact root_error]; [ring | ring |].
  destruct operations as [[] | (t & ? & ? & ?)].
  - now apply fused_butterfly_error.
  - now apply (plain_butterfly_error _ _ _ t).
Qed.
End Model.
