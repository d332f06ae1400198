(* The first two derivatives of the step. The second collapses to one power of sin x. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Statement Basics.
Open Scope R_scope.

Fixpoint slope (P : nat) (x : R) : R :=
  match P with O => 1 | S k => slope k x + weight k * sin x ^ (2 * k) * cos x end.

Definition bend (P : nat) (x : R) : R := - weight P * INR (2 * P) * sin x ^ pred (2 * P).

Lemma step_derivative P x : is_derive (step P) x (slope P x).
Proof.
  induction P as [|P IH].
  - unfold step. cbn [series slope]. auto_derive; [trivial | ring].
  - apply (is_derive_ext (fun x => step P x + coefficient P * sin x ^ S (2 * P))).
    { intros y. unfold step. cbn [series]. rewrite Nat.add_1_r. apply Rplus_assoc. }
    apply (is_derive_plus (step P)); [exact IH|].
    remember (S (2 * P)) as n. auto_derive; [trivial|]. subst n.
    cbn [pred]. rewrite S_INR, INR_double.
    unfold coefficient. pose proof (pos_INR P). field; lra.
Qed.

(* True for n = 0 too, where [pred] is not a subtraction. *)
Lemma pow_pred n t : INR n * t ^ n = INR n * t ^ pred n * t.
Proof. destruct n; cbn [pred pow INR]; ring. Qed.

Lemma bend_next P x :
  bend (S P) x = bend P x +
    weight P * (INR (2 * P) * sin x ^ pred (2 * P) * cos x ^ 2 - sin x ^ (2 * P) * sin x).
Proof.
  unfold bend. replace (pred (2 * S P)) with (2 * P + 1)%nat by lia.
  rewrite cos_squared.
  transitivity (- weight P * (INR (2 * P) * sin x ^ (2 * P) + sin x ^ (2 * P)) * sin x).
  - rewrite pow_odd, !INR_double, S_INR. cbn [weight]. pose proof (pos_INR P). field; lra.
  - rewrite pow_pred. ring.
Qed.

Lemma slope_derivative P x : is_derive (slope P) x (bend P x).
Proof.
  induction P as [|P IH].
  - unfold bend. simpl. auto_derive; [trivial | ring].
  - rewrite bend_next. apply (is_derive_plus (slope P)); [exact IH|].
    set (n := (2 * P)%nat). auto_derive; [trivial | ring].
Qed.

Lemma slope_at_PI P : slope P PI = weight P * 0 ^ (2 * P).
Proof.
  induction P as [|P IH]; [simpl; ring|].
  cbn [slope]. rewrite IH, sin_PI, cos_PI, (pow_i (2 * S P)) by lia. ring.
Qed.

Lemma bend_nonpositive P x : 0 <= x <= PI -> bend P x <= 0.
Proof.
  intros [low high]. unfold bend. rewrite <- !Ropp_mult_distr_l.
  apply Rge_le, Ropp_0_le_ge_contravar. repeat apply Rmult_le_pos.
  - apply Rlt_le, weight_positive.
  - apply pos_INR.
  - now apply pow_le, sin_ge_0.
Qed.

Lemma slope_nonnegative P x : 0 <= x <= PI -> 0 <= slope P x.
Proof.
  intros range. apply (compare_backwards (fun _ => 0) (fun _ => 0) (slope P) (bend P) x PI).
  - lra.
  - intros y _. auto_derive; trivial.
  - intros y _. apply slope_derivative.
  - intros y inside. apply bend_nonpositive. lra.
  - rewrite slope_at_PI. apply Rmult_le_pos; [apply Rlt_le, weight_positive | apply pow_le; lra].
Qed.

Lemma step_never_overshoots P x : 0 <= x <= PI -> step P x <= PI.
Proof.
  intros range. apply (compare_backwards (step P) (slope P) (fun _ => PI) (fun _ => 0) x PI).
  - lra.
  - intros y _. apply step_derivative.
  - intros y _. auto_derive; trivial.
  - intros y inside. apply slope_nonnegative. lra.
  - apply Req_le, step_at_PI.
Qed.
