(* Finite sums, the two norms of a vector, and the inequalities of Cauchy-Schwarz and Minkowski. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import FftBounds Modulus.
Open Scope R_scope.

Lemma total_le count f g : (forall k, (k < count)%nat -> f k <= g k) -> total count f <= total count g.
Proof. induction count; intros each; cbn [total]; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma total_ext count f g : (forall k, (k < count)%nat -> f k = g k) -> total count f = total count g.
Proof. induction count; intros each; cbn [total]; [|f_equal]; auto. Qed.

Lemma total_nonnegative count f : (forall k, 0 <= f k) -> 0 <= total count f.
Proof. intros each. induction count; cbn [total]; [lra | now apply Rplus_le_le_0_compat]. Qed.

Lemma total_plus count f g : total count (fun k => f k + g k) = total count f + total count g.
Proof. induction count; cbn [total]; lra. Qed.

Lemma total_scale count c f : total count (fun k => c * f k) = c * total count f.
Proof. induction count; cbn [total]; lra. Qed.

Lemma twice n : (2 ^ S n = 2 ^ n + 2 ^ n)%nat.
Proof. simpl. lia. Qed.

Lemma total_halves n f : total (2 ^ S n) f = total (2 ^ n) f + total (2 ^ n) (fun k => f (2 ^ n + k)%nat).
Proof.
  rewrite twice. generalize (2 ^ n)%nat at 2 4. intros count.
  induction count; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; cbn [total]; lra.
Qed.

Lemma cauchy_schwarz count f g :
  total count (fun k => f k * g k) <= sqrt (total count (fun k => f k ^ 2)) * sqrt (total count (fun k => g k ^ 2)).
Proof.
  induction count as [|k IH]; cbn [total]; [rewrite sqrt_0; lra|].
  pose proof (sqrt_cauchy (sqrt (total k (fun k => f k ^ 2))) (f k) (sqrt (total k (fun k => g k ^ 2))) (g k)) as last.
  rewrite !Rsqr_sqrt, !Rsqr_pow2 in last by (apply total_nonnegative; intros; apply pow2_ge_0). lra.
Qed.

Lemma joined_low n low high k : (k < 2 ^ n)%nat -> joined n low high k = low k.
Proof. unfold joined. now intros ->%Nat.ltb_lt. Qed.

Lemma joined_high n low high k : joined n low high (2 ^ n + k)%nat = high k.
Proof. unfold joined. destruct (Nat.ltb_spec (2 ^ n + k) (2 ^ n)); [|f_equal]; lia. Qed.

Lemma by_halves n (Q : nat -> Prop) :
  (forall k, (k < 2 ^ n)%nat -> Q k /\ Q (2 ^ n + k)%nat) -> forall k, (k < 2 ^ S n)%nat -> Q k.
Proof.
  intros both k below. rewrite twice in below. destruct (lt_dec k (2 ^ n)); [now apply both|].
  replace k with (2 ^ n + (k - 2 ^ n))%nat by lia. apply both. lia.
Qed.

Definition energy (n : nat) (x : vector) : R := total (2 ^ n) (fun k => Cmod (x k) ^ 2).

Lemma euclidean_nonnegative n x : 0 <= euclidean n x.
Proof. apply sqrt_pos. Qed.

Lemma euclidean_squared n x : euclidean n x ^ 2 = energy n x.
Proof. apply pow2_sqrt, total_nonnegative. intros. apply pow2_ge_0. Qed.

Lemma energy_halves n x : energy (S n) x = energy n x + energy n (upper_half n x).
Proof. apply total_halves. Qed.

Lemma energy_ext n x y : (forall k, (k < 2 ^ n)%nat -> x k = y k) -> energy n x = energy n y.
Proof. intros same. apply total_ext. now intros k ->%same. Qed.

Lemma euclidean_le n x y c : 0 <= c -> euclidean n x <= c * euclidean n y <-> energy n x <= c ^ 2 * energy n y.
Proof.
  intros sign. rewrite <- !euclidean_squared, <- Rpow_mult_distr. split.
  - intros bound. apply pow_incr. auto using euclidean_nonnegative.
  - apply le_by_squares. auto using Rmult_le_pos, euclidean_nonnegative.
Qed.

Lemma minkowski n (z x y : vector) r s : (forall k, (k < 2 ^ n)%nat -> z k = (x k + y k)%C) ->
  euclidean n x <= r -> euclidean n y <= s -> euclidean n z <= r + s.
Proof.
  intros sum first second. enough (euclidean n z <= euclidean n x + euclidean n y) by lra.
  apply le_by_squares; [auto using Rplus_le_le_0_compat, euclidean_nonnegative|].
  pose proof (cauchy_schwarz (2 ^ n) (fun k => Cmod (x k)) (fun k => Cmod (y k)) : _ <= euclidean n x * euclidean n y).
  enough (euclidean n z ^ 2 <= euclidean n x ^ 2 + euclidean n y ^ 2 +
                               2 * total (2 ^ n) (fun k => Cmod (x k) * Cmod (y k))) by lra.
  rewrite !euclidean_squared. unfold energy. rewrite <- total_scale, <- !total_plus. apply total_le.
  intros k ->%sum. pose proof (pow_incr _ _ 2 (conj (Cmod_ge_0 _) (Cmod_triangle (x k) (y k)))). lra.
Qed.

Lemma sum_of_moduli_nonnegative n x : 0 <= sum_of_moduli n x.
Proof. apply total_nonnegative. intros. apply Cmod_ge_0. Qed.

Lemma sum_of_moduli_halves n x : sum_of_moduli (S n) x = sum_of_moduli n x + sum_of_moduli n (upper_half n x).
Proof. apply total_halves. Qed.

Lemma sum_of_moduli_triangle n (z x y : vector) r s : (forall k, z k = (x k + y k)%C) ->
  sum_of_moduli n x <= r -> sum_of_moduli n y <= s -> sum_of_moduli n z <= r + s.
Proof.
  intros sum first second. eapply Rle_trans; [|exact (Rplus_le_compat _ _ _ _ first second)].
  unfold sum_of_moduli. rewrite <- total_plus. apply total_le. intros k _. rewrite sum. apply Cmod_triangle.
Qed.

Lemma sum_of_products n (x y : vector) r s : euclidean n x <= r -> euclidean n y <= s ->
  total (2 ^ n) (fun k => Cmod (x k) * Cmod (y k)) <= r * s.
Proof.
  intros first second. eapply Rle_trans; [apply cauchy_schwarz|].
  apply Rmult_le_compat; auto using sqrt_pos.
Qed.
