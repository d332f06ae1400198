(* The exact transforms: what [forward] does to norms, and the convolution theorem. *)
Require Import Reals Lia Lra Coquelicot.Coquelicot.
From Pifix Require Import Bounds FftBounds Modulus Circle Sums Butterfly.
Open Scope R_scope.

Lemma forward_difference n : forall angle (x y z : vector), (forall k, z k = (x k - y k)%C) ->
  forall k, forward n angle z k = (forward n angle x k - forward n angle y k)%C.
Proof.
  induction n as [|n IH]; intros angle x y z difference k; [apply difference|].
  cbn [forward]. unfold joined, upper_half.
  destruct (k <? 2 ^ n)%nat; apply IH; intros j; rewrite !difference; ring.
Qed.

Lemma energy_joined n low high : energy (S n) (joined n low high) = energy n low + energy n high.
Proof. rewrite energy_halves. f_equal; apply energy_ext; intros; [now apply joined_low | apply joined_high]. Qed.

Lemma level_energy n w (x : vector) : Cmod w = 1 ->
  energy n (fun k => x k + w * upper_half n x k)%C + energy n (fun k => x k - w * upper_half n x k)%C =
  2 * energy (S n) x.
Proof.
  intros unit. rewrite energy_halves. unfold energy. rewrite <- !total_plus, <- total_scale.
  apply total_ext. intros k _. now apply butterfly_doubles.
Qed.

Lemma forward_energy n : forall angle x, energy n (forward n angle x) = 2 ^ n * energy n x.
Proof.
  induction n as [|n IH]; intros angle x; cbn [forward pow]; [ring|].
  rewrite energy_joined, !IH, <- Rmult_plus_distr_l, level_energy by apply turn_modulus. ring.
Qed.

Lemma forward_norm n angle x : euclidean n (forward n angle x) = sqrt (2 ^ n) * euclidean n x.
Proof. unfold euclidean. rewrite <- sqrt_mult_alt by (apply pow_le; lra). f_equal. apply forward_energy. Qed.

Lemma complex_total_halves n f :
  complex_total (2 ^ S n) f = complex_total (2 ^ n) (fun k => f k + f (2 ^ n + k)%nat)%C.
Proof.
  rewrite twice. generalize (2 ^ n)%nat. intros half.
  assert (forall count, complex_total (half + count) f =
            complex_total half f + complex_total count (fun k => f (half + k)%nat))%C as ->.
  { induction count as [|k IH]; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r].
    all: cbn [complex_total]; rewrite ?IH; ring. }
  generalize half at 1 2 4. intros count.
  induction count as [|k IH]; cbn [complex_total]; [|rewrite <- IH]; ring.
Qed.

Lemma complex_total_combination count w (f g h : nat -> C) :
  (forall k, (k < count)%nat -> h k = (f k + w * g k)%C) ->
  complex_total count h = (complex_total count f + w * complex_total count g)%C.
Proof. induction count as [|k IH]; intros each; cbn [complex_total]; [|rewrite IH, each by auto]; ring. Qed.

(* The product of two remainders modulo X^half - w is the remainder of the product. *)
Lemma convolution_of_remainders n w (x y x' y' : vector) k : (k < 2 ^ n)%nat ->
  (forall j, x' j = x j + w * upper_half n x j)%C -> (forall j, y' j = y j + w * upper_half n y j)%C ->
  convolution n w x' y' k =
  (convolution (S n) (w * w) x y k + w * convolution (S n) (w * w) x y (2 ^ n + k)%nat)%C.
Proof.
  intros below x_remainder y_remainder. unfold convolution. rewrite !complex_total_halves, twice.
  apply complex_total_combination. intros j inside. rewrite x_remainder, !y_remainder. unfold upper_half.
  revert below inside. generalize (2 ^ n)%nat. intros half below inside.
  destruct (Nat.leb_spec (half + j) k); [lia|]. destruct (Nat.leb_spec j (half + k)); [|lia].
  replace (half + half + k - (half + j))%nat with (half + k - j)%nat by lia.
  destruct (Nat.leb_spec j k), (Nat.leb_spec (half + j) (half + k)); try lia.
  - replace (half + k - (half + j))%nat with (k - j)%nat by lia.
    replace (half + (k - j))%nat with (half + k - j)%nat by lia. ring.
  - replace (half + half + (half + k) - (half + j))%nat with (half + half + k - j)%nat by lia.
    replace (half + (half + k - j))%nat with (half + half + k - j)%nat by lia. ring.
Qed.

Lemma turn_opposite x : turn (x + PI) = (- turn x)%C.
Proof. unfold turn. now rewrite neg_cos, neg_sin. Qed.

Lemma turn_times_conjugate x : (turn x * Cconj (turn x))%C = RtoC 1.
Proof. pose proof (sin2_cos2 x). unfold Rsqr in *. apply injective_projections; simpl; lra. Qed.

Lemma convolution_theorem n : forall angle x y z,
  (forall k, (k < 2 ^ n)%nat -> z k = (forward n angle x k * forward n angle y k)%C) ->
  forall k, (k < 2 ^ n)%nat -> inverse n angle z k = (RtoC (2 ^ n) * convolution n (turn angle) x y k)%C.
Proof.
  induction n as [|n IH]; intros angle x y z products.
  { intros k below. cbn [inverse]. rewrite products by assumption.
    replace k with O by (simpl in below; lia). unfold convolution. simpl. ring. }
  cbn [forward inverse] in *. rewrite twice in products. set (w := turn (angle / 2)) in *.
  replace (turn angle) with (w * w)%C by (unfold w; rewrite <- turn_sum; f_equal; field).
  apply by_halves. intros k below. rewrite joined_low, joined_high by assumption.
  erewrite (IH (angle / 2)), (IH (angle / 2 + PI)); try assumption.
  2: { intros j inside. unfold upper_half at 1. rewrite products, !joined_high by lia. reflexivity. }
  2: { intros j inside. rewrite products, !joined_low by lia. reflexivity. }
  rewrite turn_opposite. fold w.
  rewrite (convolution_of_remainders n w x y), (convolution_of_remainders n (- w)%C x y)
    by (assumption || (intros; ring)).
  replace (- w * - w)%C with (w * w)%C by ring. cbn [pow]. rewrite RtoC_mult.
  replace (RtoC 2) with (RtoC 1 + RtoC 1)%C by (apply injective_projections; simpl; ring).
  split; [ring|]. rewrite <- (turn_times_conjugate (angle / 2)). fold w. ring.
Qed.

Lemma inverse_combination n c : forall angle (x y z : vector), (forall k, z k = (x k + c * y k)%C) ->
  forall k, inverse n angle z k = (inverse n angle x k + c * inverse n angle y k)%C.
Proof.
  induction n as [|n IH]; intros angle x y z sum k; [apply sum|]. cbn [inverse]. unfold joined.
  destruct (k <? 2 ^ n)%nat.
  all: rewrite (IH _ x y z), (IH _ (upper_half n x) (upper_half n y) (upper_half n z)) by (intros; apply sum); ring.
Qed.
