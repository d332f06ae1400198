(* |z_n| is least at d = 0, because its square is a polynomial in d^2 with no negative coefficient. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds Basics Slope Modulus PadeRemainder.
Open Scope R_scope.

(* Sums of terms c d^(2k) with c >= 0 and k <= n. *)
Inductive positive_polynomial (n : nat) : (R -> R) -> Prop :=
  | one_term c k : 0 <= c -> (k <= n)%nat -> positive_polynomial n (fun d => c * d ^ (2 * k))
  | more_terms f g : positive_polynomial n f -> positive_polynomial n g ->
                     positive_polynomial n (fun d => f d + g d).

Lemma least_at_0 n f d : positive_polynomial n f -> f 0 <= f d.
Proof.
  induction 1 as [c k sign _|]; [|lra].
  rewrite !pow_mult. apply Rmult_le_compat_l, pow_incr; nra.
Qed.

(* The operator that leads from |z_n|^2 to |z_(n+1)|^2 keeps the coefficients positive. *)
Lemma next_polynomial n f : positive_polynomial n f ->
  exists f' g, positive_polynomial (S n) g /\ g 0 = 0 /\
    forall d, is_derive f d (f' d) /\ is_derive g d (d * ((4 * INR n + 2) * f d - d * f' d)).
Proof.
  induction 1 as [c k sign degree | f1 f2 _ (f1' & g1 & ? & ? & d1) _ (f2' & g2 & ? & ? & d2)].
  - pose proof (le_INR _ _ degree). pose proof (pos_INR k).
    exists (fun d => c * INR (2 * k) * d ^ pred (2 * k)),
      (fun d => c * (2 * INR n + 1 - INR k) / (INR k + 1) * d ^ (2 * S k)).
    split; [|split; [|split]].
    + apply one_term; [apply Rdiv_le_0_compat; nra | lia].
    + rewrite pow_i by lia. ring.
    + generalize (2 * k)%nat. intros m. auto_derive; [trivial | ring].
    + remember (2 * S k)%nat as m. auto_derive; [trivial|]. subst m.
      replace (d * (c * _ * _)) with (c * (INR (2 * k) * d ^ (2 * k))) by (rewrite pow_pred; ring).
      replace (pred (2 * S k)) with (S (2 * k)) by lia. rewrite !INR_double, S_INR. cbn [pow]. field. lra.
  - exists (fun d => f1' d + f2' d), (fun d => g1 d + g2 d). split; [now constructor | split; [lra|]].
    intros d. destruct (d1 d), (d2 d). split; [now apply (is_derive_plus f1 f2)|].
    evar_last; [apply (is_derive_plus g1 g2); eassumption | unfold plus; simpl; ring].
Qed.

Definition squared_modulus (n : nat) (d : R) : R := wave 0 n d ^ 2 + wave (PI / 2) n d ^ 2.

Lemma squared_modulus_value n d : Cmod (numerator d n) ^ 2 = squared_modulus n d.
Proof.
  rewrite modulus_squared. unfold squared_modulus, wave.
  rewrite Rplus_0_r, sin_plus, cos_plus, sin_PI2, cos_PI2. ring_simplify. rewrite cos_squared. ring.
Qed.

Lemma squared_modulus_derivative n d : is_derive (squared_modulus n) d
  (2 * (wave 0 n d * wave_slope 0 n d + wave (PI / 2) n d * wave_slope (PI / 2) n d)).
Proof.
  evar_last; [apply (is_derive_plus (fun d => wave 0 n d ^ 2)); apply is_derive_pow, wave_derivative|].
  unfold plus. simpl. ring.
Qed.

Lemma squared_modulus_at_0 n : squared_modulus n 0 = value_at_0 n ^ 2.
Proof. unfold squared_modulus. rewrite !wave_at_0, sin_0, sin_PI2. ring. Qed.

Lemma same_derivative (f g f' : R -> R) :
  (forall x, is_derive f x (f' x)) -> (forall x, is_derive g x (f' x)) -> forall x, f x - f 0 = g x - g 0.
Proof.
  intros df dg x.
  destruct (MVT_gen (fun x => f x - g x) 0 x (fun x => f' x - f' x)) as (y & _ & mean); [| |lra].
  - intros y _. now apply (is_derive_minus f g).
  - intros y _. apply continuity_pt_filterlim, (ex_derive_continuous (fun x => f x - g x)).
    eexists. now apply (is_derive_minus f g).
Qed.

Lemma squared_modulus_is_positive_polynomial n :
  exists f, positive_polynomial n f /\ forall d, squared_modulus n d = f d.
Proof.
  induction n as [|n (f & positive & same)].
  - exists (fun d => 1 * d ^ (2 * 0)). split; [constructor; [lra | lia]|].
    intros d. rewrite <- squared_modulus_value, modulus_squared. simpl. ring.
  - destruct (next_polynomial n f positive) as (f' & g & ? & at_0 & derivatives).
    exists (fun d => value_at_0 (S n) ^ 2 * d ^ (2 * 0) + g d). split.
    { constructor; [constructor; [apply pow2_ge_0 | lia] | assumption]. }
    intros d. rewrite <- squared_modulus_at_0.
    enough (squared_modulus (S n) d - squared_modulus (S n) 0 = g d - g 0) by (simpl; lra).
    eapply same_derivative; [|apply derivatives]. intros t. cbv beta.
    evar_last; [apply squared_modulus_derivative|].
    rewrite <- (is_derive_unique _ _ _ (proj1 (derivatives t))), <- (Derive_ext _ _ t same), <- same.
    rewrite (is_derive_unique _ _ _ (squared_modulus_derivative n t)), !wave_next.
    unfold squared_modulus. cbn [wave_slope]. field.
Qed.

Lemma numerator_least_at_0 n d : value_at_0 n <= Cmod (numerator d n).
Proof.
  apply le_by_squares; [apply Cmod_ge_0|]. rewrite squared_modulus_value, <- squared_modulus_at_0.
  destruct (squared_modulus_is_positive_polynomial n) as (f & positive & same).
  rewrite !same. now apply (least_at_0 n).
Qed.
