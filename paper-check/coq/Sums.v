(* Finite sums, the two norms of a vector, and the inequalities of Cauchy-Schwarz and Minkowski. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import FftModel FftBounds Modulus.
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

Lemma total_split first count f : total (first + count) f = total first f + total count (fun k => f (first + k)%nat).
Proof. induction count; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; cbn [total]; lra. Qed.

Lemma total_reversed count f : total count (fun k => f (count - S k)%nat) = total count f.
Proof.
  induction count as [|count IH]; [reflexivity|]. rewrite (total_split 1 count : forall f, total (S count) f = _).
  cbn [total Nat.add Nat.sub]. rewrite IH, Nat.sub_0_r. ring.
Qed.

Lemma complex_total_split first count f : complex_total (first + count) f =
  (complex_total first f + complex_total count (fun k => f (first + k)%nat))%C.
Proof.
  induction count as [|k IH]; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; cbn [complex_total]; rewrite ?IH; ring.
Qed.

Lemma complex_total_combination count w (f g h : nat -> C) :
  (forall k, (k < count)%nat -> h k = (f k + w * g k)%C) ->
  complex_total count h = (complex_total count f + w * complex_total count g)%C.
Proof. induction count as [|k IH]; intros each; cbn [complex_total]; [|rewrite IH, each by auto]; ring. Qed.

Lemma complex_total_scale count w (f h : nat -> C) :
  (forall k, (k < count)%nat -> h k = (w * f k)%C) -> complex_total count h = (w * complex_total count f)%C.
Proof. induction count as [|k IH]; intros each; cbn [complex_total]; [|rewrite IH, each by auto]; ring. Qed.

Lemma complex_total_ext count f g :
  (forall k, (k < count)%nat -> f k = g k) -> complex_total count f = complex_total count g.
Proof. induction count; intros each; cbn [complex_total]; [|f_equal]; auto. Qed.

Lemma modulus_of_total count f g : (forall k, Cmod (f k) <= g k) -> Cmod (complex_total count f) <= total count g.
Proof.
  intros each. induction count; cbn [complex_total total]; [apply Req_le, Cmod_0|].
  now eapply modulus_of_sum.
Qed.

Lemma cauchy_schwarz count f g :
  total count (fun k => f k * g k) <= sqrt (total count (fun k => f k ^ 2)) * sqrt (total count (fun k => g k ^ 2)).
Proof.
  induction count as [|k IH]; cbn [total]; [rewrite sqrt_0; lra|].
  pose proof (sqrt_cauchy (sqrt (total k (fun k => f k ^ 2))) (f k) (sqrt (total k (fun k => g k ^ 2))) (g k)) as last.
  rewrite !Rsqr_sqrt, !Rsqr_pow2 in last by (apply total_nonnegative; intros; apply pow2_ge_0). lra.
Qed.

Lemma joined_low half low high k : (k < half)%nat -> joined half low high k = low k.
Proof. unfold joined. now intros ->%Nat.ltb_lt. Qed.

Lemma joined_high half low high k : joined half low high (half + k)%nat = high k.
Proof. unfold joined. destruct (Nat.ltb_spec (half + k) half); [|f_equal]; lia. Qed.

Lemma by_halves half (Q : nat -> Prop) :
  (forall k, (k < half)%nat -> Q k /\ Q (half + k)%nat) -> forall k, (k < half + half)%nat -> Q k.
Proof.
  intros both k below. destruct (lt_dec k half); [now apply both|].
  replace k with (half + (k - half))%nat by lia. apply both. lia.
Qed.

Definition difference (x y : vector) : vector := fun k => (x k - y k)%C.
Definition energy (count : nat) (x : vector) : R := total count (fun k => Cmod (x k) ^ 2).

Lemma euclidean_nonnegative count x : 0 <= euclidean count x.
Proof. apply sqrt_pos. Qed.

Lemma euclidean_squared count x : euclidean count x ^ 2 = energy count x.
Proof. apply pow2_sqrt, total_nonnegative. intros. apply pow2_ge_0. Qed.

Lemma energy_halves half x : energy (half + half) x = energy half x + energy half (after half x).
Proof. apply total_split. Qed.

Lemma energy_ext count x y : (forall k, (k < count)%nat -> x k = y k) -> energy count x = energy count y.
Proof. intros same. apply total_ext. now intros k ->%same. Qed.

Lemma energy_joined half low high : energy (half + half) (joined half low high) = energy half low + energy half high.
Proof. rewrite energy_halves. f_equal; apply energy_ext; intros; [now apply joined_low | apply joined_high]. Qed.

Lemma euclidean_le count x y c : 0 <= c ->
  euclidean count x <= c * euclidean count y <-> energy count x <= c ^ 2 * energy count y.
Proof.
  intros sign. rewrite <- !euclidean_squared, <- Rpow_mult_distr. split.
  - intros bound. apply pow_incr. auto using euclidean_nonnegative.
  - apply le_by_squares. auto using Rmult_le_pos, euclidean_nonnegative.
Qed.

Lemma norms_of_halves half x y :
  euclidean half x * euclidean half y + euclidean half (after half x) * euclidean half (after half y) <=
  euclidean (half + half) x * euclidean (half + half) y.
Proof.
  eapply Rle_trans; [apply sqrt_cauchy|]. rewrite !Rsqr_pow2, !euclidean_squared, <- !energy_halves. apply Rle_refl.
Qed.

Lemma minkowski count (z x y : vector) r s : (forall k, z k = (x k + y k)%C) ->
  euclidean count x <= r -> euclidean count y <= s -> euclidean count z <= r + s.
Proof.
  intros sum first second. enough (euclidean count z <= euclidean count x + euclidean count y) by lra.
  apply le_by_squares; [auto using Rplus_le_le_0_compat, euclidean_nonnegative|].
  assert (total count (fun k => Cmod (x k) * Cmod (y k)) <= euclidean count x * euclidean count y)
    by apply cauchy_schwarz.
  enough (euclidean count z ^ 2 <= euclidean count x ^ 2 + euclidean count y ^ 2 +
                                   2 * total count (fun k => Cmod (x k) * Cmod (y k))) by lra.
  rewrite !euclidean_squared. unfold energy. rewrite <- total_scale, <- !total_plus. apply total_le.
  intros k _. rewrite sum. pose proof (pow_incr _ _ 2 (conj (Cmod_ge_0 _) (Cmod_triangle (x k) (y k)))). lra.
Qed.

Lemma points_value leaf n : points leaf n = (2 ^ n * leaf)%nat.
Proof. induction n; simpl; lia. Qed.

Lemma place_in_leaf leaf n k : (k < points leaf n)%nat ->
  (k mod leaf < leaf)%nat /\ ((points leaf n + k) mod leaf = k mod leaf)%nat.
Proof.
  rewrite points_value, Nat.add_comm. intros below. assert (leaf <> O) by lia.
  auto using Nat.mod_upper_bound, Nat.mod_add.
Qed.

Lemma sum_of_moduli_in_one_leaf leaf j x : sum_of_moduli leaf 0 j x = Cmod (x j).
Proof. apply Rplus_0_l. Qed.

Lemma sum_of_moduli_halves leaf n j x :
  sum_of_moduli leaf (S n) j x = sum_of_moduli leaf n j x + sum_of_moduli leaf n j (after (points leaf n) x).
Proof.
  unfold sum_of_moduli, after. replace (2 ^ S n)%nat with (2 ^ n + 2 ^ n)%nat by (simpl; lia).
  rewrite total_split, points_value. f_equal. apply total_ext. intros. do 2 f_equal. lia.
Qed.

Lemma sum_of_moduli_ext leaf n j x y : (j < leaf)%nat -> (forall k, (k < points leaf n)%nat -> x k = y k) ->
  sum_of_moduli leaf n j x = sum_of_moduli leaf n j y.
Proof. intros inside same. apply total_ext. intros i below. rewrite same; [|rewrite points_value; nia]. easy. Qed.

Lemma sum_of_moduli_of_zero leaf n j x : (forall k, x k = RtoC 0) -> sum_of_moduli leaf n j x = 0.
Proof.
  intros zero. unfold sum_of_moduli. induction (2 ^ n)%nat; cbn [total]; rewrite ?zero, ?Cmod_0; lra.
Qed.

(* The second part may be turned by a [unit]. *)
Lemma sum_of_moduli_triangle leaf n j unit (z x y : vector) r s :
  Cmod unit = 1 -> (forall k, z k = (x k + unit * y k)%C) ->
  sum_of_moduli leaf n j x <= r -> sum_of_moduli leaf n j y <= s -> sum_of_moduli leaf n j z <= r + s.
Proof.
  intros length sum first second. eapply Rle_trans; [|exact (Rplus_le_compat _ _ _ _ first second)].
  unfold sum_of_moduli. rewrite <- total_plus. apply total_le. intros k _.
  eapply modulus_of_sum; [apply sum | | rewrite Cmod_mult, length]; lra.
Qed.
