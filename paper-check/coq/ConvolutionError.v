(* The error of a whole convolution. The forward transforms are bounded in the Euclidean norm, which
   bounds the sum of the moduli of their product, and that is what the inverse transform needs. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftModel FftBounds Modulus Sums Transform TransformError Leaves.
Open Scope R_scope.

Section Model.
Variables (u b : R) (sign : nat -> R) (leaf n : nat) (angle : R).
Hypotheses (u_sign : 0 <= u) (b_sign : 0 <= b) (signs : forall t, Rabs (sign t) = 1).

Local Notation norm := (euclidean (points leaf n)).
Local Notation spectrum := (forward leaf n angle).
Local Notation rounded_spectrum := (rounded_forward u b leaf n angle).
Local Notation times := (leaf_products leaf n angle).
Local Notation g := (forward_growth u b ^ n).

Lemma spectrum_size x x' : rounded_spectrum x x' -> norm x' <= g * sqrt (2 ^ n) * norm x.
Proof.
  intros error%forward_error_bound; [|assumption..]. eapply Rle_trans.
  - eapply minkowski; [|exact error | apply Req_le, (forward_norm leaf n angle x)]. intros. unfold difference. ring.
  - lra.
Qed.

Lemma norms_multiply x y r s : norm x <= r -> norm y <= s -> norm x * norm y <= r * s.
Proof. apply Rmult_le_compat; apply euclidean_nonnegative. Qed.

Lemma spectra_size x y x' y' : rounded_spectrum x x' -> rounded_spectrum y y' ->
  norm x' * norm y' <= g ^ 2 * 2 ^ n * (norm x * norm y).
Proof.
  intros x_size%spectrum_size y_size%spectrum_size. rewrite <- (root_of_power_squared n).
  pose proof (norms_multiply _ _ _ _ x_size y_size). lra.
Qed.

Section AtOnePlace.
Variable j : nat.
Hypothesis inside : (j < leaf)%nat.
Local Notation moduli := (sum_of_moduli leaf n j).

Lemma spectra_error x y x' y' : rounded_spectrum x x' -> rounded_spectrum y y' ->
  moduli (difference (times x' y') (times (spectrum x) (spectrum y))) <= (g ^ 2 - 1) * 2 ^ n * (norm x * norm y).
Proof.
  intros x_error y_error. pose proof (spectrum_size _ _ y_error) as y_size.
  apply forward_error_bound in x_error, y_error; [|assumption..]. eapply Rle_trans.
  - eapply sum_of_moduli_triangle; [apply Cmod_1 | apply leaf_products_difference | now apply leaf_products_size..].
  - pose proof (norms_multiply _ _ _ _ x_error y_size).
    pose proof (norms_multiply _ _ _ _ (Req_le _ _ (forward_norm leaf n angle x)) y_error).
    rewrite <- (root_of_power_squared n). lra.
Qed.

Variables x y x' y' : nat -> vector.
Local Notation computed terms := (signed_products sign terms leaf n angle x' y').
Local Notation exact terms :=
  (signed_products sign terms leaf n angle (fun t => spectrum (x t)) (fun t => spectrum (y t))).
Local Notation size terms := (2 ^ n * norm_products terms (points leaf n) x y).

Lemma sum_of_spectra terms :
  (forall t, (t < terms)%nat -> rounded_spectrum (x t) (x' t) /\ rounded_spectrum (y t) (y' t)) ->
  norm_products terms (points leaf n) x' y' <= g ^ 2 * size terms /\
  moduli (computed terms) <= norm_products terms (points leaf n) x' y' /\
  moduli (difference (computed terms) (exact terms)) <= (g ^ 2 - 1) * size terms.
Proof.
  unfold norm_products, signed_products. induction terms as [|t IH]; intros rounded; cbn [total complex_total].
  { rewrite !sum_of_moduli_of_zero by (intros; unfold difference; ring). lra. }
  destruct IH as (norms & sum & error); [auto|]. destruct (rounded t) as [x_rounded y_rounded]; [auto|].
  assert (unit : Cmod (RtoC (sign t)) = 1) by now rewrite Cmod_R. repeat split.
  - pose proof (spectra_size _ _ _ _ x_rounded y_rounded). lra.
  - eapply sum_of_moduli_triangle; [exact unit | | exact sum | now apply (leaf_products_size _ _ _ inside angle)]. easy.
  - eapply Rle_trans.
    + eapply sum_of_moduli_triangle; [exact unit | | exact error | exact (spectra_error _ _ _ _ x_rounded y_rounded)].
      intros. unfold difference. ring.
    + lra.
Qed.

Lemma before_the_inverse terms z (growth := g ^ 2 * leaf_growth u b (terms * leaf)) :
  (forall t, (t < terms)%nat -> rounded_spectrum (x t) (x' t) /\ rounded_spectrum (y t) (y' t)) ->
  rounded_leaves u b terms sign leaf n angle x' y' z ->
  moduli z <= growth * size terms /\ moduli (difference z (exact terms)) <= (growth - 1) * size terms.
Proof.
  intros (norms & sum & error)%sum_of_spectra rounding%(leaves_error u b sign u_sign b_sign signs _ _ j _ inside).
  pose proof (leaf_growth_at_least_1 u b u_sign b_sign (terms * leaf)).
  pose proof (Rmult_le_compat_l (leaf_growth u b (terms * leaf) - 1) _ _ ltac:(lra) norms).
  split; eapply Rle_trans.
  1: eapply sum_of_moduli_triangle; [apply Cmod_1 | | exact rounding | exact sum]; intros; unfold difference; ring.
  2: eapply sum_of_moduli_triangle; [apply Cmod_1 | | exact rounding | exact error]; intros; unfold difference; ring.
  all: unfold growth; lra.
Qed.
End AtOnePlace.

Lemma convolution_error_bound terms x y result k :
  rounded_convolution u b terms sign leaf n angle x y result -> (k < points leaf n)%nat ->
  distance (result k / RtoC (2 ^ n))%C
           (complex_total terms (fun t => RtoC (sign t) * convolution (points leaf n) (turn angle) (x t) (y t) k)%C) <=
  (whole_growth u b n (terms * leaf) - 1) * norm_products terms (points leaf n) x y.
Proof.
  intros (x' & y' & z & spectra & leaves & back) below. set (value := complex_total _ _).
  destruct (before_the_inverse _ (proj1 (place_in_leaf _ _ _ below)) _ _ _ _ _ _ spectra leaves) as [z_size z_error].
  set (exact := signed_products _ _ _ _ _ _ _) in z_error.
  destruct (inverse_error_bound u b u_sign b_sign leaf n angle z exact result back k below) as [_ error].
  replace (inverse leaf n angle exact k) with (RtoC (2 ^ n) * value)%C in error.
  2: { unfold exact, signed_products. rewrite inverse_of_total. symmetry. apply complex_total_scale. intros t _.
       rewrite (convolution_theorem leaf n angle (x t) (y t)) by easy. ring. }
  assert (0 < 2 ^ n) by (apply pow_lt; lra). assert (RtoC (2 ^ n) <> RtoC 0) by (intros [= ?]; lra).
  unfold distance, whole_growth in *. rewrite (Nat.mul_comm 2), pow_mult.
  replace (_ - value)%C with ((result k - RtoC (2 ^ n) * value) / RtoC (2 ^ n))%C by now field.
  rewrite Cmod_div, Cmod_R, Rabs_pos_eq by (assumption || lra). apply Rle_div_l; [assumption|].
  apply (Rmult_le_compat_l (inverse_growth u b ^ n - 1)) in z_size; [lra|].
  pose proof (inverse_growth_covers_a_sum u b u_sign b_sign). pose proof (pow_R1_Rle (inverse_growth u b) n). lra.
Qed.
End Model.
