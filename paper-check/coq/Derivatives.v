(* The derivatives at PI. The second derivative is a multiple of sin x ^ (2P-1), and each
   further one takes off one factor sin x. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement Basics Slope.
Open Scope R_scope.

Inductive trigonometric : (R -> R) -> Prop :=
  | trig_constant c : trigonometric (fun _ => c)
  | trig_sin : trigonometric sin
  | trig_cos : trigonometric cos
  | trig_sum f g : trigonometric f -> trigonometric g -> trigonometric (fun x => f x + g x)
  | trig_product f g : trigonometric f -> trigonometric g -> trigonometric (fun x => f x * g x).
Local Hint Constructors trigonometric : core.

Lemma trigonometric_derivative f :
  trigonometric f -> exists f', trigonometric f' /\ forall x, is_derive f x (f' x).
Proof.
  induction 1 as [c | | | f g ? (f' & ? & df) ? (g' & ? & dg) | f g ? (f' & ? & df) ? (g' & ? & dg)].
  - exists (fun _ => 0). split; [auto|]. intros x. auto_derive; trivial.
  - exists cos. split; [auto | apply is_derive_sin].
  - exists (fun x => -1 * sin x). split; [auto|]. intros x. auto_derive; [trivial | ring].
  - exists (fun x => f' x + g' x). split; [auto|]. intros x. now apply (is_derive_plus f g).
  - exists (fun x => f' x * g x + f x * g' x). split; [auto|].
    intros x. now apply Derive.is_derive_mult.
Qed.

(* Derivative k of f is sin x ^ m times a trigonometric polynomial with the value c at PI. *)
Definition has_sine_factor (f : R -> R) (k m : nat) (c : R) : Prop :=
  exists g, trigonometric g /\ g PI = c /\ forall x, is_derive_n f k x (sin x ^ m * g x).

Lemma sine_factor_next f k m c :
  has_sine_factor f k (S m) c -> has_sine_factor f (S k) m (- INR (S m) * c).
Proof.
  intros (g & trig & <- & df). destruct (trigonometric_derivative g trig) as (g' & ? & dg).
  exists (fun x => INR (S m) * cos x * g x + sin x * g' x). split; [auto 6 | split].
  - rewrite sin_PI, cos_PI. ring.
  - intros x. apply (is_derive_ext (fun x => sin x ^ S m * g x)).
    { intros y. symmetry. apply is_derive_n_unique, df. }
    remember (S m) as n. auto_derive; [now exists (g' x)|].
    subst n. cbn [pred pow]. rewrite (is_derive_unique (fun x : R => g x) x _ (dg x)). ring.
Qed.

Lemma sine_factor_later f k m c j :
  has_sine_factor f k (j + m) c ->
  has_sine_factor f (j + k) m ((-1) ^ j * INR (fact (j + m)) / INR (fact m) * c).
Proof.
  revert m. induction j as [|j IH]; intros m factor; pose proof (INR_fact_neq_0 m).
  - replace (_ * c) with c by (simpl; now field). exact factor.
  - rewrite Nat.add_succ_comm in factor. apply IH, sine_factor_next in factor.
    rewrite (Nat.add_succ_comm j m). evar_last; [exact factor|].
    rewrite fact_simpl, mult_INR. cbn [pow]. field. auto using not_0_INR.
Qed.

Lemma second_derivative P : has_sine_factor (step P) 2 (pred (2 * P)) (- weight P * INR (2 * P)).
Proof.
  exists (fun _ => - weight P * INR (2 * P)). split; [auto | split; [reflexivity|]].
  intros x. rewrite Rmult_comm. apply (is_derive_ext (slope P)); [|apply slope_derivative].
  intros y. symmetry. apply is_derive_unique, step_derivative.
Qed.

Lemma weight_times_factorial P : weight P * INR (fact (2 * P)) = odd_product P ^ 2.
Proof.
  induction P as [|P IH]; [simpl; ring|].
  replace (2 * S P)%nat with (S (S (2 * P))) by lia. cbn [weight odd_product].
  rewrite Rpow_mult_distr, <- IH, !fact_simpl, !mult_INR, !S_INR, INR_double.
  pose proof (pos_INR P). field; lra.
Qed.

Lemma early_derivatives_vanish P k : (1 <= k <= 2 * P)%nat -> is_derive_n (step P) k PI 0.
Proof.
  intros range. destruct k as [|[|j]]; [lia | |].
  - replace 0 with (slope P PI) by (rewrite slope_at_PI, pow_i by lia; ring).
    apply step_derivative.
  - pose proof (second_derivative P) as factor.
    replace (pred (2 * P)) with (j + (pred (2 * P) - j))%nat in factor by lia.
    apply sine_factor_later in factor as (g & _ & _ & derivative). specialize (derivative PI).
    now rewrite sin_PI, pow_i, Rmult_0_l, Nat.add_comm in derivative by lia.
Qed.

Lemma leading_derivative P :
  (1 <= P)%nat -> is_derive_n (step P) (2 * P + 1) PI (odd_product P ^ 2).
Proof.
  intros terms. pose proof (second_derivative P) as factor.
  rewrite <- (Nat.add_0_r (pred _)) in factor.
  apply sine_factor_later in factor as (g & _ & at_PI & derivative).
  replace (2 * P + 1)%nat with (pred (2 * P) + 2)%nat by lia.
  evar_last; [apply derivative|]. rewrite at_PI, <- weight_times_factorial, Nat.add_0_r.
  destruct P as [|P]; [lia|]. replace (2 * S P)%nat with (S (S (2 * P))) by lia.
  cbn [pred]. rewrite pow_1_odd, (fact_simpl (S _)), mult_INR.
  change (INR (fact 0)) with 1. field.
Qed.
