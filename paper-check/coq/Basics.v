(* Elementary facts: signs, the symmetry of the step about PI, and monotonicity. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement.
Open Scope R_scope.

Lemma weight_positive k : 0 < weight k.
Proof.
  induction k as [|k IH]; cbn [weight]; [lra|].
  pose proof (pos_INR k). apply Rdiv_lt_0_compat; nra.
Qed.

Lemma coefficient_positive k : 0 < coefficient k.
Proof. pose proof (pos_INR k). apply Rdiv_lt_0_compat; [apply weight_positive | lra]. Qed.

Lemma INR_double k : INR (2 * k) = 2 * INR k.
Proof. rewrite mult_INR. reflexivity. Qed.

Lemma pow_odd t k : t ^ (2 * k + 1) = t * t ^ (2 * k).
Proof. rewrite pow_add. ring. Qed.

Lemma pow_odd_opp t k : (- t) ^ (2 * k + 1) = - t ^ (2 * k + 1).
Proof. rewrite !pow_odd, !pow_mult. replace ((- t) ^ 2) with (t ^ 2); ring. Qed.

Lemma series_opp P t : series P (- t) = - series P t.
Proof. induction P as [|P IH]; cbn [series]; [|rewrite IH, pow_odd_opp]; ring. Qed.

Lemma series_at_0 P : series P 0 = 0.
Proof. pose proof (series_opp P 0) as odd. rewrite Ropp_0 in odd. lra. Qed.

Lemma series_at_least_first_term P t : (1 <= P)%nat -> 0 <= t -> t <= series P t.
Proof.
  intros terms sign. induction terms as [|P _ IH].
  - simpl. unfold coefficient. simpl. lra.
  - cbn [series]. pose proof (coefficient_positive P). pose proof (pow_le t (2 * P + 1) sign). nra.
Qed.

Lemma step_at_PI P : step P PI = PI.
Proof. unfold step. rewrite sin_PI, series_at_0. ring. Qed.

Lemma cos_squared x : cos x ^ 2 = 1 - sin x ^ 2.
Proof. rewrite <- !Rsqr_pow2. apply cos2. Qed.

Lemma sin_mirror x : sin (2 * PI - x) = - sin x.
Proof. rewrite sin_minus, sin_2PI, cos_2PI. ring. Qed.

Lemma step_mirror P x : step P (2 * PI - x) = 2 * PI - step P x.
Proof. unfold step. rewrite sin_mirror, series_opp. ring. Qed.

(* If f <= g at the right end, and f rises at least as fast, then f <= g at the left end. *)
Lemma compare_backwards (f f' g g' : R -> R) a b :
  a <= b ->
  (forall x, a <= x <= b -> is_derive f x (f' x)) ->
  (forall x, a <= x <= b -> is_derive g x (g' x)) ->
  (forall x, a <= x <= b -> g' x <= f' x) ->
  f b <= g b -> f a <= g a.
Proof.
  intros [apart | ->] df dg faster at_end; [|exact at_end].
  destruct (MVT_cor2 (fun x => f x - g x) (fun x => f' x - g' x) a b apart) as (x & mean & inside).
  - intros x inside. apply is_derive_Reals, (is_derive_minus f g); auto.
  - assert (g' x <= f' x) by (apply faster; lra). nra.
Qed.

Lemma compare_forwards (f f' g g' : R -> R) a b :
  a <= b ->
  (forall x, is_derive f x (f' x)) ->
  (forall x, is_derive g x (g' x)) ->
  (forall x, a <= x <= b -> f' x <= g' x) ->
  f a <= g a -> f b <= g b.
Proof.
  intros order df dg slower at_start. enough (g a <= f a + (g b - f b)) by lra.
  apply (compare_backwards g g' (fun x => f x + (g b - f b)) (fun x => f' x + 0) a b); auto.
  - intros x _. apply (is_derive_plus f); [apply df | apply (is_derive_const (g b - f b))].
  - intros x inside. rewrite Rplus_0_r. auto.
  - lra.
Qed.

(* A bound on the derivative by a power, integrated from 0. *)
Lemma power_bound (f f' : R -> R) c m :
  (forall x, is_derive f x (f' x)) -> f 0 = 0 ->
  (forall x, Rabs (f' x) <= c * INR (S m) * Rabs x ^ m) ->
  forall x, Rabs (f x) <= c * Rabs x ^ S m.
Proof.
  intros df at_0 bounded.
  assert (one_side : forall s t x, Rabs s = 1 -> Rabs t = 1 -> 0 <= x -> s * f (t * x) <= c * x ^ S m).
  { intros s t x s_unit t_unit sign.
    apply (compare_forwards (fun y => s * f (t * y)) (fun y => s * (t * f' (t * y)))
             (fun y => c * y ^ S m) (fun y => c * INR (S m) * y ^ m) 0 x sign).
    - intros y. apply is_derive_scal, (is_derive_comp f); [apply df | auto_derive; [trivial | ring]].
    - intros y. remember (S m) as n. auto_derive; [trivial | subst n; cbn [pred]; ring].
    - intros y inside. specialize (bounded (t * y)). eapply Rle_trans; [apply Rle_abs|].
      rewrite !Rabs_mult, ?s_unit, t_unit, !Rmult_1_l, ?(Rabs_pos_eq y) in * by lra. exact bounded.
    - rewrite Rmult_0_r, at_0. simpl. lra. }
  intros x. assert (exists t, Rabs t = 1 /\ t * Rabs x = x) as (t & unit & signed).
  { destruct (Rle_dec 0 x); [exists 1 | exists (-1)]; split_Rabs; lra. }
  pose proof (one_side 1 t _ Rabs_R1 unit (Rabs_pos x)).
  pose proof (one_side (- (1)) t _ (eq_trans (Rabs_Ropp 1) Rabs_R1) unit (Rabs_pos x)).
  rewrite signed in *. apply Rabs_le. lra.
Qed.
