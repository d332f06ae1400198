(* The bounds on a step and on its slope, in the forms that the calculator applies. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement Basics Slope ErrorBound.
Open Scope R_scope.

Lemma weight_falls k : weight (S k) <= weight k.
Proof.
  pose proof (pos_INR k). pose proof (weight_positive k). cbn [weight]. apply Rle_div_l; nra.
Qed.

Lemma weight_at_most_1 k : weight k <= 1.
Proof. induction k as [|k IH]; [simpl | pose proof (weight_falls k)]; lra. Qed.

Lemma checked_step_error P x : (1 <= P)%nat -> Rabs (x - 3) <= 1 / 2 -> Rabs (sin x) <= 1 / 2 ->
  Rabs (step P x - PI) <= Rabs (sin x) ^ (2 * P + 1).
Proof.
  intros terms%le_INR near%Rabs_le_between small%Rabs_le_between. simpl in terms.
  eapply Rle_trans.
  { apply step_error_bound. pose proof PI_4. pose proof PI2_3_2. apply Rabs_def1; lra. }
  assert (coefficient P <= 1 / 3) by (pose proof (weight_at_most_1 P); apply Rle_div_l; lra).
  assert (sin x ^ 2 <= 1 / 4) by nra.
  pose proof (pow_le _ (2 * P + 1) (Rabs_pos (sin x))). apply Rle_div_l; nra.
Qed.

Lemma step_periodic P x : step P (x + 2 * PI) = step P x + 2 * PI.
Proof. unfold step. rewrite sin_plus, sin_2PI, cos_2PI, Rmult_1_r, Rmult_0_r, Rplus_0_r. ring. Qed.

Lemma even_power_of_sine x k : sin x ^ (2 * k) = (1 - cos x ^ 2) ^ k.
Proof. rewrite pow_mult, cos_squared. f_equal. ring. Qed.

Lemma slope_by_cosine P x y : cos y = cos x -> slope P y = slope P x.
Proof.
  intros same. induction P as [|P IH]; cbn [slope]; [|rewrite !even_power_of_sine, IH, same]; reflexivity.
Qed.

Lemma slope_opposite P x : slope P (x + PI) = 2 - slope P x.
Proof.
  induction P as [|P IH]; cbn [slope]; [ring|]. rewrite !even_power_of_sine, IH, neg_cos.
  replace ((- cos x) ^ 2) with (cos x ^ 2); ring.
Qed.

Lemma slope_nonnegative_everywhere P x : 0 <= slope P x.
Proof.
  rewrite <- (slope_by_cosine P x (acos (cos x))) by apply cos_acos, COS_bound.
  apply slope_nonnegative, acos_bound.
Qed.

Lemma slope_range P x : 0 <= slope P x <= 2.
Proof.
  pose proof (slope_nonnegative_everywhere P x). pose proof (slope_nonnegative_everywhere P (x + PI)).
  rewrite slope_opposite in *. lra.
Qed.

(* Where |cos x| exceeds the weight, [slope_bound] is enough. Elsewhere each term gains a factor sin^2. *)
Lemma slope_small_left P x : PI / 2 < x <= PI -> slope P x <= sin x ^ (2 * P).
Proof.
  intros range. destruct (second_quadrant x range) as [sine cosine].
  induction P as [|P IH]; [simpl; lra|].
  destruct (Rle_dec (weight (S P)) (- cos x)).
  - eapply Rle_trans; [now apply slope_bound|].
    replace (_ / cos x) with (weight (S P) * sin x ^ (2 * S P) / - cos x) by (field; lra).
    pose proof (pow_le _ (2 * S P) sine). apply Rle_div_l; nra.
  - pose proof (weight_falls P). pose proof (pow_le _ (2 * P) sine).
    assert (1 + weight P * cos x <= 1 - cos x ^ 2) by nra.
    cbn [slope]. rewrite (even_power_of_sine x (S P)), <- tech_pow_Rmult, <- even_power_of_sine. nra.
Qed.

Lemma slope_small P x : Rabs (x - PI) < PI / 2 -> slope P x <= sin x ^ (2 * P).
Proof.
  intros near%Rabs_def2. destruct (Rle_dec x PI); [apply slope_small_left; lra|].
  assert (mirror : cos (2 * PI - x) = cos x) by (rewrite cos_minus, sin_2PI, cos_2PI; ring).
  rewrite <- (slope_by_cosine P x _ mirror), even_power_of_sine, <- mirror, <- even_power_of_sine.
  apply slope_small_left. lra.
Qed.
