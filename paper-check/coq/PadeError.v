(* The error of the Pade approximant: its remainder over |z_n|, with the factorials bounded by a power. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds Basics Modulus Circle PadeRemainder PadeModulus.
Open Scope R_scope.

Lemma numerator_nonzero d n : numerator d n <> RtoC 0.
Proof. apply Cmod_gt_0. pose proof (value_at_0_positive n). pose proof (numerator_least_at_0 n d). lra. Qed.

(* |d|^(2n+1) n!^2 / ((2n)! (2n+1)!) *)
Lemma error_with_factorials d n :
  distance (turn d) (rotation (numerator d n)) <= Rabs d ^ S (2 * n) / ((2 * INR n + 1) * value_at_0 n ^ 2).
Proof.
  rewrite <- rotation_of_half_turn, chord, turn_modulus, Rmult_1_l;
    [| apply Cmod_gt_0; rewrite turn_modulus; lra | apply numerator_nonzero].
  replace (snd _) with (wave 0 n d) by (unfold wave; rewrite Rplus_0_r; simpl; ring).
  pose proof (value_at_0_positive n). pose proof (numerator_least_at_0 n d). pose proof (pos_INR n).
  pose proof (remainder_bound n d). pose proof (Rabs_pos (wave 0 n d)).
  apply Rle_trans with (2 * (/ value_at_0 (S n) * Rabs d ^ S (2 * n)) / value_at_0 n).
  - apply Rmult_le_compat; [lra | apply Rlt_le, Rinv_0_lt_compat; lra | lra | now apply Rinv_le_contravar].
  - apply Req_le. cbn [value_at_0]. field. lra.
Qed.

(* The polynomial grows at least as fast as itself on [0, 1], so it stays above exp. *)
Lemma exp_1_bound : exp 1 <= 193 / 71.
Proof.
  set (above x := 1 + x + x ^ 2 / 2 + x ^ 3 / 6 + x ^ 4 / 24 + x ^ 5 / 120 + x ^ 6 / 720 + x ^ 7 / 4320).
  assert (1 <= above 1 / exp 1) as bound%Rle_div_r; [| unfold above in bound; lra | apply exp_pos].
  apply (compare_forwards (fun _ => 1) (fun _ => 0) (fun x => above x / exp x)
           (fun x => x ^ 6 * (1 - x) / 4320 / exp x) 0 1); unfold above.
  - lra.
  - intros x. auto_derive; trivial.
  - intros x. pose proof (exp_pos x). auto_derive; [|field]; lra.
  - intros x inside. apply Rdiv_le_0_compat; [|apply exp_pos]. pose proof (pow_le x 6 (proj1 inside)). nra.
  - rewrite exp_0. lra.
Qed.

Lemma compound_interest n : 0 < INR n -> (1 + / INR n) ^ n <= 193 / 71.
Proof.
  intros positive. apply Rle_trans with (exp (/ INR n) ^ n).
  - apply Rinv_0_lt_compat in positive. apply pow_incr. split; [lra | apply exp_ineq1_le].
  - rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. rewrite ln_exp, Rinv_r by lra. apply exp_1_bound.
Qed.

(* (4n / e)^n *)
Definition stirling (n : nat) : R := (4 * INR n / (193 / 71)) ^ n.

Lemma stirling_positive n : 0 < INR n -> 0 < stirling n.
Proof. intros. apply pow_lt. lra. Qed.

Lemma stirling_next n : 0 < INR n -> stirling (S n) <= 4 * (INR n + 1) * stirling n.
Proof.
  intros positive. pose proof (compound_interest n positive). pose proof (stirling_positive n positive).
  replace (stirling (S n)) with (4 * (INR n + 1) * stirling n * ((1 + / INR n) ^ n / (193 / 71))).
  - rewrite <- (Rmult_1_r (_ * stirling n)) at 2. apply Rmult_le_compat_l; nra.
  - unfold stirling. rewrite S_INR. cbn [pow].
    replace (4 * (INR n + 1) / (193 / 71)) with (4 * INR n / (193 / 71) * (1 + / INR n)) at 2 by (field; lra).
    rewrite Rpow_mult_distr. field.
Qed.

(* The factor 1 + 1/n pays for what each step of the induction loses. *)
Lemma factorials_exceed_power n : (1 <= n)%nat ->
  (1 + / INR n) * stirling n ^ 2 <= (2 * INR n + 1) * value_at_0 n ^ 2.
Proof.
  induction 1 as [|n positive%lt_0_INR IH]; [unfold stirling; simpl; lra|].
  pose proof (stirling_next n positive). pose proof (stirling_positive (S n) (lt_0_INR _ (Nat.lt_0_succ n))).
  cbn [value_at_0]. rewrite S_INR. set (m := INR n) in *.
  apply Rle_trans with ((1 + / (m + 1)) * (4 * (m + 1) * stirling n) ^ 2).
  { apply Rmult_le_compat_l; [|apply pow_incr; lra]. pose proof (Rinv_0_lt_compat (m + 1)). lra. }
  apply Rle_trans with (16 * m * (m + 2) * ((2 * m + 1) * value_at_0 n ^ 2)).
  - apply (Rmult_le_compat_l (16 * m * (m + 2))) in IH; [|nra].
    eapply Rle_trans; [apply Req_le | exact IH]. field. lra.
  - assert (0 <= (2 * m + 1) * value_at_0 n ^ 2) by (apply Rmult_le_pos; [lra | apply pow2_ge_0]). lra.
Qed.

Lemma error_with_power d n : (1 <= n)%nat ->
  distance (turn d) (rotation (numerator d n)) <= Rabs d * (Rabs d * (193 / 71) / (4 * INR n)) ^ (2 * n).
Proof.
  intros degree. pose proof (lt_0_INR n degree) as positive. pose proof (stirling_positive n positive).
  apply Rle_trans with (Rabs d ^ S (2 * n) / stirling n ^ 2).
  - eapply Rle_trans; [apply error_with_factorials|].
    apply Rmult_le_compat_l; [apply pow_le, Rabs_pos|]. apply Rinv_le_contravar; [nra|].
    eapply Rle_trans; [|now apply factorials_exceed_power].
    pose proof (Rinv_0_lt_compat _ positive). pose proof (pow2_ge_0 (stirling n)). nra.
  - apply Rle_div_l; [nra|]. unfold stirling.
    rewrite <- pow_mult, (Nat.mul_comm n), Rmult_assoc, <- Rpow_mult_distr. cbn [pow].
    apply Req_le. do 2 f_equal. field. lra.
Qed.
