(* Proves the two statements of Successor.v. Read it beside docs/successor.md, which has the same
   steps in the same order and with the same letters.

     Tools          finite searches, binary numbers, and facts about `same` and `border`
     The rule       one_candidate_holds, candidate_exists
     Claim 1        claim1_prefix_ends, claim1_suffix_starts
     Claim 2        claim2_repeat_grows
     Claim 3        claim3_end_shares_most
     Claim 4        claim4_rule_arrives
     The theorem    none_is_missed_holds

   In comments, T[x..y) is the factor from x up to y. `lia` settles linear arithmetic. *)

Require Import Arith Decidable Lia.
From Unbordered Require Import Successor.

(** * Tools: finite searches

    No axiom is used, so "there is one or there is none" and "take the greatest" need a search. *)

Lemma none_or_greatest (P : nat -> Prop) bound :
  (forall k, decidable (P k)) ->
  (forall k, k < bound -> ~ P k) \/
  exists k, k < bound /\ P k /\ forall other, other < bound -> P other -> other <= k.
Proof.
  intros Hdec. induction bound as [|bound IH]; [left; lia|].
  destruct (Hdec bound) as [Hyes|Hno].
  - right. exists bound. repeat split; auto; lia.
  - assert (Hbelow : forall k, k < S bound -> P k -> k < bound).
    { intros k Hk HP. destruct (Nat.eq_dec k bound) as [->|]; [contradiction|lia]. }
    destruct IH as [Hnone|(k & Hk & HP & Hmost)].
    + left. intros k Hk HP. apply (Hnone k); auto.
    + right. exists k. auto 6.
Qed.

Lemma search_decidable (P : nat -> Prop) bound :
  (forall k, decidable (P k)) -> (forall k, P k -> k < bound) -> decidable (exists k, P k).
Proof.
  intros Hdec Hbound. destruct (none_or_greatest P bound Hdec) as [Hnone|(k & _ & HP & _)].
  - right. intros [k HP]. apply (Hnone k); auto.
  - left. eauto.
Qed.

Lemma highest_score (score : nat -> nat) s :
  exists u, u <= s /\ forall z, z <= s -> score z <= score u.
Proof.
  induction s as [|s (u & Hu & Hmost)].
  - exists 0. split; [lia|]. intros z Hz. replace z with 0; lia.
  - exists (if le_lt_dec (score (S s)) (score u) then u else S s).
    destruct le_lt_dec; (split; [lia|]); intros z Hz; specialize (Hmost z);
      destruct (Nat.eq_dec z (S s)) as [->|]; lia.
Qed.

(** * Tools: binary numbers, for the scores of claim 2 *)

(* The number whose binary digits are `digit 0`, `digit 1`, ..., the most significant first. *)
Fixpoint binary (digit : nat -> bool) (places : nat) :=
  match places with
  | 0 => 0
  | S k => 2 * binary digit k + Nat.b2n (digit k)
  end.

Lemma binary_le f g places :
  (forall k, k < places -> f k = true -> g k = true) -> binary f places <= binary g places.
Proof.
  induction places as [|k IH]; intros Hones; simpl; [lia|].
  assert (binary f k <= binary g k) by auto.
  destruct (f k) eqn:Hf; [rewrite (Hones k) by auto|]; simpl; lia.
Qed.

(* Before place z, g has a 1 wherever f has. At place z, only g has. Then g is greater. *)
Lemma binary_lt f g z places :
  (forall k, k < z -> f k = true -> g k = true) -> f z = false -> g z = true ->
  z < places -> binary f places < binary g places.
Proof.
  intros Hones Hf Hg Hz. induction Hz as [|k _ IH]; simpl.
  - pose proof (binary_le f g z Hones). rewrite Hf, Hg. simpl. lia.
  - destruct (f k), (g k); simpl; lia.
Qed.

Section Text.
Variable T : nat -> nat.
Variable n : nat.

Local Notation same := (same T).
Local Notation border := (border T).
Local Notation unbordered := (unbordered T).
Local Notation longest := (longest T n).
Local Notation run_start := (run_start T n).
Local Notation shares := (shares T n).
Local Notation successor := (successor T n).
Local Notation candidate := (candidate T n).

(** * Tools: equal stretches and borders *)

(* Equal stretches have equal symbols at equal offsets. *)
Lemma same_symbol {x y size} :
  same x y size -> forall a b, x <= a < x + size -> a + y = b + x -> T a = T b.
Proof.
  intros Hsame a b Ha Hb.
  replace a with (x + (a - x)) by lia. replace b with (y + (a - x)) by lia. apply Hsame. lia.
Qed.

(* They also have equal parts at equal offsets. *)
Lemma same_part {x y size} :
  same x y size ->
  forall a b part, x <= a -> a + part <= x + size -> a + y = b + x -> same a b part.
Proof. intros Hsame a b part ? ? ? d ?. apply (same_symbol Hsame); lia. Qed.

Lemma same_sym {x y size} : same x y size -> same y x size.
Proof. intros Hsame d Hd. symmetry. auto. Qed.

Lemma same_trans y {x z size} : same x y size -> same y z size -> same x z size.
Proof. intros Hxy Hyz d Hd. rewrite Hxy; auto. Qed.

(* `part_of H` proves an equality of symbols or of stretches that is a part of the equality H. *)
Ltac part_of H :=
  first [ apply (same_symbol H); lia | apply (same_symbol (same_sym H)); lia
        | apply (same_part H); lia | apply (same_part (same_sym H)); lia ].

Lemma same_decidable x y size : decidable (same x y size).
Proof.
  destruct (none_or_greatest (fun d => T (x + d) <> T (y + d)) size) as [Hnone|(d & Hd & Hne & _)].
  - intros d. unfold decidable. lia.
  - left. intros d Hd. specialize (Hnone d Hd). lia.
  - right. auto.
Qed.

Lemma border_decidable x y size : decidable (border x y size).
Proof. repeat apply dec_and; auto using dec_lt, same_decidable. Qed.

Lemma bordered_or_not x y : (exists size, border x y size) \/ unbordered x y.
Proof.
  destruct (search_decidable (border x y) y (border_decidable x y)) as [Hyes|Hno].
  - intros size (_ & Hsize & _). lia.
  - auto.
  - right. intros size Hborder. eauto.
Qed.

(* If a prefix of T[i..] has a copy that starts inside T[i..j) and reaches j, that is a border. *)
Lemma copy_stops_short i j p size :
  unbordered i j -> i < p < j -> same i p size -> p + size < j.
Proof.
  intros Hunb Hp Hsame. destruct (lt_dec (p + size) j); [assumption|exfalso].
  apply (Hunb (j - p)). repeat split; try lia. part_of Hsame.
Qed.

(* Follow two equal stretches to the left: they agree for `reach` more symbols, or else for
   exactly l < reach. *)
Lemma extend_left i q t reach :
  same i q t -> reach <= i <= q ->
  same (i - reach) (q - reach) (reach + t) \/
  exists l, l < reach /\ same (i - l) (q - l) (l + t) /\ T (i - l - 1) <> T (q - l - 1).
Proof.
  intros Hsame. induction reach as [|l IH]; intros Hreach; [left; part_of Hsame|].
  destruct IH as [Hl|(l' & Hl' & Hstop)]; [lia| |right; exists l'; auto].
  destruct (Nat.eq_dec (T (i - l - 1)) (T (q - l - 1))) as [Heq|Hne]; [left|right; eauto].
  intros [|d] Hd; [|part_of Hl].
  replace (i - S l + 0) with (i - l - 1) by lia. rewrite Heq. f_equal. lia.
Qed.

(** * The rule gives each start exactly one end *)

Lemma successor_unique {i q t q' t'} : successor i q t -> successor i q' t' -> q = q' /\ t = t'.
Proof.
  intros [Hq Hbest] [Hq' Hbest']. specialize (Hbest _ _ Hq'). specialize (Hbest' _ _ Hq). lia.
Qed.

Lemma candidate_unique i e : candidate i e -> forall e', candidate i e' -> e = e'.
Proof.
  induction 1 as [i Hnone|i q t e size Hq _ IH Hsize Hborder|i q t e Hq _ IH Hno];
    destruct 1 as [Hnone'|q' t' e' size' Hq' He' Hsize' Hborder'|q' t' e' Hq' He' Hno'].
  (* Three cases of the rule against three. A start cannot both have a successor and have none. *)
  all: try solve [destruct (Hnone _ _ (proj1 Hq')) | destruct (Hnone' _ _ (proj1 Hq))].
  (* The successor is the same and so is its end, so both look for the same border. *)
  all: try (destruct (successor_unique Hq Hq') as [<- <-]; destruct (IH _ He')).
  all: solve [reflexivity | destruct (Hno _ Hsize' Hborder') | destruct (Hno' _ Hsize Hborder)].
Qed.

Lemma shares_decidable i q t : decidable (shares i q t).
Proof.
  repeat apply dec_and; auto using dec_lt, dec_le, same_decidable. unfold decidable. lia.
Qed.

Lemma successor_or_none i : (forall q t, ~ shares i q t) \/ exists q t, successor i q t.
Proof.
  assert (Hbound : forall q t, shares i q t -> q < n /\ t < n).
  { intros q t (_ & ? & ? & ? & _). lia. }
  (* First the greatest t, and then the last q for it. *)
  destruct (none_or_greatest (fun t => exists q, shares i q t) n)
    as [Hnone|(t & _ & [some Hsome] & Hmost)].
  - intros t. apply (search_decidable _ n); [intro; apply shares_decidable|].
    intros q Hq. apply (Hbound q t Hq).
  - left. intros q t Hq. apply (Hnone t); [apply (Hbound q t Hq)|eauto].
  - right. destruct (none_or_greatest (fun q => shares i q t) n) as [Hnone|(q & _ & Hq & Hlast)].
    + intro. apply shares_decidable.
    + destruct (Hnone some); [apply (Hbound _ _ Hsome)|assumption].
    + exists q, t. split; [assumption|]. intros q' t' Hq'. destruct (Hbound _ _ Hq').
      assert (t' <= t) by eauto. destruct (Nat.eq_dec t' t) as [->|]; [auto|lia].
Qed.

Lemma candidate_exists i : i < n -> exists e, candidate i e /\ i < e <= n.
Proof.
  induction i as [i IH] using (induction_ltof1 _ (fun i => n - i)); unfold ltof in IH.
  intros Hi. destruct (successor_or_none i) as [Hnone|(q & t & Hq)].
  { exists n. split; [apply to_the_end; assumption|lia]. }
  pose proof (proj1 Hq) as (_ & Hiq & Ht & Hqn & _).
  destruct (IH q) as (e & He & Hqe); try lia.
  destruct (none_or_greatest (border i e) (S t) (border_decidable i e))
    as [Hno|(size & Hsize & Hborder & _)].
  - exists e. split; [|lia]. apply (to_its_end T n i q t); auto with arith.
  - exists q. split; [|lia]. apply (to_the_successor T n i q t e size); auto with arith.
Qed.

(** * Claim 1: after W come prefixes of W, and before it suffixes

    From here on, W = T[i..j) is a longest unbordered factor. Its length, mu, is j - i. *)

(* A factor longer than W has a border no longer than W, as a border of a border is a border. *)
Lemma short_border {i j} :
  longest i j -> forall x y, y <= n -> j - i < y - x ->
  exists size, size <= j - i /\ border x y size.
Proof.
  intros (_ & _ & Hmost) x y. induction y as [y IH] using lt_wf_ind. intros Hy Hlong.
  destruct (bordered_or_not x y) as [[size Hborder]|Hunb].
  2: { apply Hmost in Hunb; lia. }
  destruct (le_lt_dec size (j - i)); [eauto|].
  destruct Hborder as (? & ? & Houter).
  destruct (IH (x + size)) as (inner & ? & ? & ? & Hinner); try lia.
  exists inner. repeat split; try lia.
  apply (same_trans _ Hinner). part_of Houter.
Qed.

(* At every y after j ends a prefix of W, and it starts at some p that is j or later. *)
Lemma claim1_prefix_ends {i j} :
  longest i j -> forall y, j < y <= n ->
  exists p, j <= p < y /\ y - p <= j - i /\ same i p (y - p).
Proof.
  intros HW y Hy. pose proof HW as (Hij & Hunb & _).
  destruct (short_border HW i y) as (size & ? & ? & ? & Hsame); try lia.
  pose proof (copy_stops_short i j (y - size) size Hunb) as Hinside.
  assert (j <= y - size).
  { destruct (le_lt_dec j (y - size)); [assumption|]. apply Hinside in Hsame; lia. }
  exists (y - size). repeat split; try lia. part_of Hsame.
Qed.

(* At every x before i starts a suffix of W, and it ends at i or earlier. *)
Lemma claim1_suffix_starts {i j} :
  longest i j -> forall x, x < i ->
  exists size, 0 < size <= j - i /\ x + size <= i /\ same x (j - size) size.
Proof.
  intros HW x Hx. pose proof HW as (Hij & Hunb & _).
  destruct (short_border HW x j) as (size & ? & ? & ? & Hsame); try lia.
  exists size. repeat split; try assumption.
  destruct (le_lt_dec (x + size) i); [assumption|exfalso].
  apply (Hunb (x + size - i)). repeat split; try lia. part_of Hsame.
Qed.

(* So the symbol after W is its first, and the symbol before W is its last. Those two differ. *)
Lemma whole_runs {i j} :
  longest i j -> (exists x, 0 < x /\ run_start x) ->
  run_start i /\ (j < n -> run_start j /\ same i j 1).
Proof.
  intros HW (x & Hx & Hxn & [|Hchange]); [lia|]. pose proof HW as (Hij & Hunb & Hmost).
  assert (Htwo : x + 1 - (x - 1) <= j - i).
  { apply Hmost; [lia|]. intros size (? & ? & Hsame). apply Hchange. part_of Hsame. }
  assert (Hends : T i <> T (j - 1)).
  { intros Heq. apply (Hunb 1). repeat split; try lia.
    intros d Hd. replace d with 0 by lia. rewrite !Nat.add_0_r. assumption. }
  split.
  - split; [lia|]. destruct (Nat.eq_dec i 0); [auto|right].
    destruct (claim1_suffix_starts HW (i - 1)) as (size & ? & ? & Hsame); [lia|].
    assert (T (i - 1) = T (j - 1)) by part_of Hsame. congruence.
  - intros Hj. destruct (claim1_prefix_ends HW (j + 1)) as (p & ? & _ & Hsame); [lia|].
    assert (T i = T j) by part_of Hsame.
    split; [|part_of Hsame]. split; [assumption|right; congruence].
Qed.

(** * Claim 2: a repeat whose copies are at least mu apart gives a longer repeat *)

(* A word v of s symbols stands at x and at y, after different symbols c and d. *)
Lemma claim2_repeat_grows {i j} :
  longest i j -> forall x y s,
  0 < x -> x + (j - i) <= y -> y + s <= n -> same x y s -> T (x - 1) <> T (y - 1) ->
  exists e size, y <= e <= y + s /\ s + 2 <= size /\ border (x - 1) e size.
Proof.
  intros HW x y s Hx Hfar Hy Hv Hcd.
  (* Read the prefix of dv that ends at y + u backwards, with 1 for d and 0 for all else. *)
  set (digit u k := if le_dec k u then T (y + u - 1 - k) =? T (y - 1) else false).
  destruct (highest_score (fun u => binary (digit u) (S s)) s) as (u & Hu & Hhighest).
  (* The factor from c to the end of the highest prefix is longer than W, so it has a border. *)
  destruct (short_border HW (x - 1) (y + u)) as (size & _ & Hborder); try lia.
  exists (y + u), size. split; [lia|]. split; [|assumption].
  destruct (le_lt_dec (s + 2) size); [assumption|exfalso].
  (* A shorter border would be c and then z symbols of v. But d and those would score higher. *)
  destruct Hborder as (? & ? & Hborder). destruct size as [|z]; [lia|].
  apply (Nat.le_ngt _ _) with (1 := Hhighest z ltac:(lia)).
  apply (binary_lt _ _ z); unfold digit; [| | |lia].
  - (* The first z digits of both come from the same symbols, while u has any. *)
    intros k Hk. destruct (le_dec k u); [|discriminate]. destruct (le_dec k z); [|lia].
    replace (T (y + u - 1 - k)) with (T (x + z - 1 - k)) by part_of Hborder.
    replace (T (y + z - 1 - k)) with (T (x + z - 1 - k)) by part_of Hv. trivial.
  - (* The next digit of u comes from c, or from the padding. *)
    destruct (le_dec z u); [|reflexivity]. apply Nat.eqb_neq.
    replace (T (y + u - 1 - z)) with (T (x - 1)) by part_of Hborder. assumption.
  - (* The next digit of z comes from d. *)
    destruct (le_dec z z); [|lia]. apply Nat.eqb_eq. f_equal. lia.
Qed.

(** * Claim 3: j shares more with i than any later position does *)

Lemma copy_is_longest {i j} :
  longest i j -> forall y, j <= y <= n -> same i (y - (j - i)) (j - i) -> longest (y - (j - i)) y.
Proof.
  intros (Hij & Hunb & Hmost) y Hy Hcopy. repeat split; try lia.
  - intros size (? & ? & Hsame). apply (Hunb size). repeat split; try lia.
    apply (same_trans (y - (j - i))); [part_of Hcopy|].
    apply (same_trans _ Hsame). part_of Hcopy.
  - intros a b Hab Hother. apply Hmost in Hother; lia.
Qed.

(* The first case: T[j..q) also stands just before i. Then a copy of W that ends at y, before q,
   is followed at once by another. *)
Lemma another_copy {i j} :
  longest i j -> forall q, q <= n -> q - j <= i -> same (i - (q - j)) j (q - j) ->
  forall y, j <= y < q -> same i (y - (j - i)) (j - i) -> y + (j - i) <= q /\ same i y (j - i).
Proof.
  intros HW q Hq Hroom Hbefore y Hy Hcopy. pose proof HW as (Hij & Hunb & _).
  (* A suffix of W starts at the place before i that matches y, and so at y too. *)
  destruct (claim1_suffix_starts HW (i - (q - y))) as (size & ? & ? & Hsame); [lia|].
  assert (Hsuffix : same y (j - size) size).
  { apply (same_trans (i - (q - y))); [part_of Hbefore|assumption]. }
  (* Where it ends, a prefix of W ends too, by claim 1 for the copy that ends at y. *)
  assert (Hlongest : longest (y - (j - i)) y) by (apply (copy_is_longest HW); [lia|assumption]).
  destruct (claim1_prefix_ends Hlongest (y + size)) as (p & ? & _ & Hprefix); [lia|].
  (* That prefix lies within the suffix, so it is a border of W or the whole of W. *)
  destruct (lt_dec (y + size - p) (j - i)).
  - destruct (Hunb (y + size - p)). repeat split; try lia.
    apply (same_trans (y - (j - i))); [part_of Hcopy|].
    apply (same_trans _ Hprefix). part_of Hsuffix.
  - split; [lia|part_of Hsuffix].
Qed.

(* So T[i..q) is W W ... W: it has period mu, and ends with W. *)
Lemma power_of_W {i j} :
  longest i j -> forall q, j <= q <= n -> q - j <= i -> same (i - (q - j)) j (q - j) ->
  same i j (q - j) /\ same i (q - (j - i)) (j - i).
Proof.
  intros HW q Hq Hroom Hbefore. pose proof HW as (Hij & _).
  enough (Hfrom : forall y, j <= y <= q -> same i j (y - j) -> same i (y - (j - i)) (j - i) ->
                  same i j (q - j) /\ same i (q - (j - i)) (j - i)).
  { apply (Hfrom j); [lia| |]; intros d Hd; f_equal; lia. }
  induction y as [y IH] using (induction_ltof1 _ (fun y => q - y)); unfold ltof in IH.
  intros Hy Hperiod Hcopy. destruct (Nat.eq_dec y q) as [->|]; [auto|].
  destruct (another_copy HW q ltac:(lia) Hroom Hbefore y ltac:(lia) Hcopy) as [Hfits Hnext].
  apply (IH (y + (j - i))); [lia|lia| |part_of Hnext].
  intros d Hd. destruct (lt_dec d (y - j)); [auto|].
  transitivity (T (i + (j + d - y))); [part_of Hcopy|part_of Hnext].
Qed.

(* The t symbols that q shares with i then continue that period. *)
Lemma period_continues i j q t :
  i < j <= q -> same i j (q - j) -> same i (q - (j - i)) (j - i) -> same i q t ->
  same i j (q - j + t).
Proof.
  intros Hq Hperiod Hlast Hshared d. induction d as [d IH] using lt_wf_ind. intros Hd.
  destruct (lt_dec d (q - j)); [auto|].
  transitivity (T (i + (j + d - q))); [|part_of Hshared].
  destruct (lt_dec (i + d) q); [part_of Hlast|].
  transitivity (T (i + (i + d - q))); [part_of Hshared|].
  rewrite IH by lia. f_equal. lia.
Qed.

(* Whatever a position q after j shares with i, some position p from j on shares more. *)
Lemma someone_shares_more {i j} :
  longest i j -> n - j <= i -> forall q t, j < q -> q + t <= n -> same i q t ->
  exists p, j <= p /\ p + S t <= n /\ same i p (S t).
Proof.
  intros HW Hside q t Hq Hfits Hshared. pose proof HW as (Hij & Hunb & _).
  destruct (extend_left i q t (q - j) Hshared) as [Hleft|(l & Hl & Hleft & Hdiffer)]; [lia| |].
  - (* The first case: the match extends to the left as far as j. Then p is j. *)
    destruct (power_of_W HW q) as [Hperiod Hlast]; [lia|lia|part_of Hleft|].
    pose proof (period_continues i j q t ltac:(lia) Hperiod Hlast Hshared) as Hlong.
    exists j. repeat split; try lia. part_of Hlong.
  - (* The second case: it stops after l symbols, and claim 2 gives a longer match. *)
    destruct (claim2_repeat_grows HW (i - l) (q - l) (l + t))
      as (e & size & He & Hsize & _ & Hlater & Hborder); try assumption; try lia.
    set (p := e - size + l + 1).
    assert (Hcopy : same i p (e - p)) by part_of Hborder.
    exists p. repeat split; [|lia|part_of Hcopy].
    destruct (le_lt_dec j p); [assumption|].
    apply (copy_stops_short i j) in Hcopy; [lia|assumption|lia].
Qed.

(* That cannot go on for ever, and it stops only at j. *)
Lemma claim3_end_shares_most {i j} :
  longest i j -> n - j <= i -> forall t q, j < q -> q + t <= n -> same i q t -> same i j (S t).
Proof.
  intros HW Hside t.
  induction t as [t IH] using (induction_ltof1 _ (fun t => n - t)); unfold ltof in IH.
  intros q Hq Hfits Hshared.
  destruct (someone_shares_more HW Hside q t Hq Hfits Hshared) as (p & Hp & Hpfits & Hmore).
  destruct (Nat.eq_dec p j) as [->|]; [assumption|].
  apply IH in Hmore; try lia. part_of Hmore.
Qed.

(** * Claim 4: the rule arrives at j *)

(* r is lcp(i, j), or 0 if j = n. By claim 3, every later position shares less. *)
Definition shared_at_end i j r :=
  j + r <= n /\ same i j r /\
  forall q t, j <= q -> q + t <= n -> same i q t -> t < r \/ (t = r /\ q = j).

Lemma shared_at_end_exists {i j} : longest i j -> n - j <= i -> exists r, shared_at_end i j r.
Proof.
  intros HW Hside. pose proof HW as (Hij & _).
  destruct (none_or_greatest (same i j) (S (n - j)) (same_decidable i j))
    as [Hnone|(r & Hr & Hsame & Hmost)].
  { destruct (Hnone 0); [lia|]. intros d Hd. lia. }
  exists r. repeat split; [lia|assumption|]. intros q t Hq Hfits Hshared.
  destruct (Nat.eq_dec q j) as [->|].
  - apply Hmost in Hshared; lia.
  - apply (claim3_end_shares_most HW Hside), Hmost in Hshared; lia.
Qed.

(* z shares h symbols with i, and no later start of a run shares so many. *)
Definition last_to_share i z h :=
  same i z h /\ forall q, run_start q -> z < q -> q + h <= n -> ~ same i q h.

(* What a later start shares with such a z is fewer than h symbols, and is shared with i too. *)
Lemma shares_with_both {i z h q t} : last_to_share i z h -> shares z q t -> t < h /\ same i q t.
Proof.
  intros [Hz Hlast] (Hstart & Hzq & _ & Hfits & Hshared).
  assert (t < h).
  { destruct (le_lt_dec h t); [|assumption]. destruct (Hlast q); [assumption|lia|lia|].
    apply (same_trans _ Hz). part_of Hshared. }
  split; [assumption|]. apply (same_trans z); [part_of Hz|assumption].
Qed.

(* So its successor is the last start to share t symbols with i. *)
Lemma successor_is_last {i z h q t} :
  last_to_share i z h -> successor z q t -> last_to_share i q t.
Proof.
  intros Hz [Hq Hbest]. destruct (shares_with_both Hz Hq) as [Hth Hiq].
  destruct Hq as (_ & Hzq & Ht & _). destruct Hz as [Hz _].
  split; [assumption|]. intros later Hstart Hlater Hfits Hsame.
  enough (Hshares : shares z later t) by (apply Hbest in Hshares; lia).
  split; [assumption|]. repeat split; try lia. apply (same_trans i); [part_of Hz|assumption].
Qed.

(* Every z in W that is the last to share some h > r symbols with i gets the end j. *)
Lemma claim4_rule_arrives {i j r} :
  longest i j -> (exists x, 0 < x /\ run_start x) -> shared_at_end i j r ->
  forall z h, i <= z < j -> r < h -> last_to_share i z h -> candidate z j.
Proof.
  intros HW Hruns (Hrfits & Hr & Hmost). pose proof HW as (Hij & Hunb & _).
  induction z as [z IH] using (induction_ltof1 _ (fun z => j - z)); unfold ltof in IH.
  intros h Hz Hh Hlast. pose proof (proj1 Hlast) as Hiz.
  (* Unless W ends the text, j is one of the starts that could be the successor of z. *)
  assert (Hj : j < n -> shares z j r).
  { intros Hjn. destruct (proj2 (whole_runs HW Hruns) Hjn) as [Hstart Hfirst].
    apply Hmost in Hfirst; try lia. split; [assumption|]. repeat split; try lia.
    apply (same_trans i); [part_of Hiz|assumption]. }
  destruct (successor_or_none z) as [Hnone|(q & t & Hq)].
  { (* No successor: then j = n, and that is the end which the rule gives. *)
    destruct (lt_dec j n) as [Hjn|]; [destruct (Hnone _ _ (Hj Hjn))|].
    replace j with n by lia. apply to_the_end. assumption. }
  destruct (shares_with_both Hlast (proj1 Hq)) as [Hth Hiq].
  pose proof Hq as [(_ & Hzq & Ht & Hfits & _) Hbest].
  pose proof (fun Hjq => Hmost q t Hjq Hfits Hiq) as Hbeyond.
  destruct (lt_dec r t).
  - (* The successor shares more than r: it lies in W, and its end is j by induction. *)
    apply (to_its_end T n z q t j Hq).
    + apply (IH q ltac:(lia) t); [lia|assumption|apply (successor_is_last Hlast Hq)].
    + (* A border of T[z..j) of at most t symbols would be a border of W. *)
      intros size Hsize (? & ? & Hborder). apply (Hunb size). repeat split; try lia.
      apply (same_trans z); [part_of Hiz|assumption].
  - (* It shares at most r: then it is j, and t = r. *)
    specialize (Hbest j r (Hj ltac:(lia))). assert (q = j /\ t = r) as [-> ->] by lia.
    destruct (candidate_exists j) as (e & He & Hje); [lia|].
    (* A prefix of W ends at e. It has at most r symbols, so it is a border of T[z..e). *)
    destruct (claim1_prefix_ends HW e Hje) as (p & Hp & _ & Hprefix).
    assert (e - p <= r) by (apply Hmost in Hprefix; lia).
    apply (to_the_successor T n z j r e (e - p) Hq He); [assumption|].
    repeat split; try lia. apply (same_trans i); [part_of Hiz|part_of Hprefix].
Qed.

End Text.

(** * The theorems *)

Theorem one_candidate_holds : one_candidate.
Proof. intros T n i e e' He He'. exact (candidate_unique T n i e He e' He'). Qed.

Theorem none_is_missed_holds : none_is_missed.
Proof.
  intros T n i j Hruns HW Hside. split; [apply (whole_runs T n HW Hruns)|].
  destruct (shared_at_end_exists T n HW Hside) as [r Hr].
  pose proof (proj1 HW) as Hij. pose proof (proj1 Hr) as Hfits.
  (* i shares all n - i symbols with itself, and no later start has so many left. *)
  apply (claim4_rule_arrives T n HW Hruns Hr i (n - i)); try lia.
  split; [intros d _; reflexivity|lia].
Qed.
