(* The error of a whole convolution. Cauchy-Schwarz leads from the Euclidean norms of the two spectra
   to the sum of the moduli of their product, which is what the inverse transform needs. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftBounds Modulus Sums Butterfly Transform TransformError.
Open Scope R_scope.

Definition pointwise (x y : vector) : vector := fun k => (x k * y k)%C.

Section Model.
Variables u b : R.
Hypotheses (u_sign : 0 <= u) (b_sign : 0 <= b).
Variables (n : nat) (angle : R).

Let g := forward_growth u b ^ n.

Lemma spectrum_size x x' : rounded_forward u b n angle x x' -> euclidean n x' <= g * sqrt (2 ^ n) * euclidean n x.
Proof.
  intros error%forward_error_bound; [|assumption..]. eapply Rle_trans.
  - eapply minkowski; [|exact error | apply Req_le, (forward_norm n angle x)]. intros. unfold difference. ring.
  - unfold g. lra.
Qed.

Lemma spectra_product x y x' y' : rounded_forward u b n angle x x' -> rounded_forward u b n angle y y' ->
  let size := 2 ^ n * (euclidean n x * euclidean n y) in
  sum_of_moduli n (pointwise x' y') <= g ^ 2 * size /\
  sum_of_moduli n (difference (pointwise x' y') (pointwise (forward n angle x) (forward n angle y))) <=
  (g ^ 2 - 1) * size.
Proof.
  intros x_rounded y_rounded. cbv zeta. rewrite <- (root_of_power_squared n).
  pose proof (spectrum_size _ _ x_rounded) as x_size. pose proof (spectrum_size _ _ y_rounded) as y_size.
  apply forward_error_bound in x_rounded, y_rounded; [|assumption..]. fold g in x_rounded, y_rounded.
  split.
  - pose proof (sum_of_products _ _ _ _ _ x_size y_size) as bound.
    eapply Rle_trans; [|eapply Rle_trans; [exact bound | lra]].
    apply total_le. intros. apply Req_le, Cmod_mult.
  - pose proof (Rplus_le_compat _ _ _ _ (sum_of_products _ _ _ _ _ x_rounded y_size)
                  (sum_of_products _ _ _ _ _ (Req_le _ _ (forward_norm n angle x)) y_rounded)) as bound.
    rewrite <- total_plus in bound. eapply Rle_trans; [|eapply Rle_trans; [exact bound | lra]].
    apply total_le. intros. eapply modulus_of_sum; [|apply Req_le, Cmod_mult..]. unfold difference, pointwise. ring.
Qed.

(* [z] is a computed spectrum that stands for [exact], after errors that compound to [growth]. *)
Definition stands_for (z exact : vector) (growth size : R) : Prop :=
  sum_of_moduli n z <= growth * (2 ^ n * size) /\
  sum_of_moduli n (difference z exact) <= (growth - 1) * (2 ^ n * size).

Lemma stands_for_rounded (z' z exact : vector) e growth size :
  stands_for z exact growth size -> sum_of_moduli n (difference z' z) <= e * (growth * (2 ^ n * size)) ->
  stands_for z' exact (growth * (1 + e)) size.
Proof.
  intros [z_size z_error] rounding. split; eapply Rle_trans.
  1: eapply sum_of_moduli_triangle; [|exact rounding | exact z_size]; intros; unfold difference; ring.
  2: eapply sum_of_moduli_triangle; [|exact rounding | exact z_error]; intros; unfold difference; ring.
  all: lra.
Qed.

Lemma back_from_spectrum z exact growth size result k value :
  stands_for z exact growth size -> rounded_inverse u b n angle z result -> (k < 2 ^ n)%nat ->
  inverse n angle exact k = (RtoC (2 ^ n) * value)%C ->
  distance (result k / RtoC (2 ^ n))%C value <= (growth * inverse_growth u b ^ n - 1) * size.
Proof.
  intros [z_size z_error] rounded below is_value.
  destruct (inverse_error_bound u b u_sign b_sign n angle z exact result rounded k below) as [_ error].
  assert (0 < 2 ^ n) by (apply pow_lt; lra).
  assert (RtoC (2 ^ n) <> RtoC 0) by (intros [= ?]; lra).
  unfold distance in *. rewrite is_value in error.
  replace (_ - value)%C with ((result k - RtoC (2 ^ n) * value) / RtoC (2 ^ n))%C by now field.
  rewrite Cmod_div, Cmod_R, Rabs_pos_eq by (assumption || lra). apply Rle_div_l; [assumption|].
  apply (Rmult_le_compat_l (inverse_growth u b ^ n - 1)) in z_size; [lra|].
  pose proof (inverse_growth_covers_a_sum u b u_sign b_sign). pose proof (pow_R1_Rle (inverse_growth u b) n). lra.
Qed.

Lemma convolution_error_bound (x y x' y' z result : vector) k :
  rounded_forward u b n angle x x' -> rounded_forward u b n angle y y' ->
  (forall k, (k < 2 ^ n)%nat -> product u (x' k) (y' k) (z k)) ->
  rounded_inverse u b n angle z result -> (k < 2 ^ n)%nat ->
  distance (result k / RtoC (2 ^ n))%C (convolution n (turn angle) x y k) <=
  (forward_growth u b ^ (2 * n) * product_growth u * inverse_growth u b ^ n - 1) * (euclidean n x * euclidean n y).
Proof.
  intros x_rounded y_rounded products rounded below.
  pose proof (spectra_product _ _ _ _ x_rounded y_rounded) as spectra.
  rewrite (Nat.mul_comm 2), pow_mult. replace (product_growth u) with (1 + (product_growth u - 1)) by ring.
  eapply back_from_spectrum; [eapply stands_for_rounded; [exact spectra|] | exact rounded | exact below |].
  - eapply Rle_trans; [|apply Rmult_le_compat_l; [unfold product_growth; nra | apply spectra]].
    unfold sum_of_moduli. rewrite <- total_scale. apply total_le. intros j inside.
    unfold pointwise at 2. rewrite Cmod_mult. apply product_error_bound; auto.
  - now apply convolution_theorem.
Qed.
End Model.
