(* What the successor method rests on, as a statement for Coq 8.16. SuccessorProof.v proves it,
   docs/successor.md explains it, and `make proof` checks it.

   The text is T 0, ..., T (n - 1), and the factor from i to j leaves out position j. *)

Section Text.
  Variable T : nat -> nat.
  Variable n : nat.

  (* The text reads the same from x as from y, for `size` symbols. *)
  Definition same (x y size : nat) := forall d, d < size -> T (x + d) = T (y + d).

  (* The factor from i to j has a border of `size` symbols. *)
  Definition border (i j size : nat) := 0 < size /\ i + size < j /\ same i (j - size) size.
  Definition unbordered (i j : nat) := forall size, ~ border i j size.

  (* The factor from i to j is unbordered, and no unbordered factor is longer. *)
  Definition longest (i j : nat) :=
    i < j <= n /\ unbordered i j /\ forall x y, x < y <= n -> unbordered x y -> y - x <= j - i.

  Definition run_start (i : nat) := i < n /\ (i = 0 \/ T (i - 1) <> T i).

  (* A run starts at q, after i, and the text from q agrees with that from i for t symbols. *)
  Definition shares (i q t : nat) := run_start q /\ i < q /\ 0 < t /\ q + t <= n /\ same i q t.

  (* Of all such q, this one shares the most, and is the last that shares so much. *)
  Definition successor (i q t : nat) :=
    shares i q t /\ forall q' t', shares i q' t' -> t' < t \/ (t' = t /\ q' <= q).

  (* The end that the rule gives to the start i. *)
  Inductive candidate (i : nat) : nat -> Prop :=
  | to_the_end : (forall q t, ~ shares i q t) -> candidate i n
  | to_the_successor : forall q t e size,
      successor i q t -> candidate q e -> size <= t -> border i e size -> candidate i q
  | to_its_end : forall q t e,
      successor i q t -> candidate q e -> (forall size, size <= t -> ~ border i e size) ->
      candidate i e.
End Text.

(* The rule gives a start at most one end. *)
Definition one_candidate := forall T n i e e', candidate T n i e -> candidate T n i e' -> e = e'.

(* In a text of two or more runs, it finds each longest unbordered factor that has no less text
   before it than after it. *)
Definition none_is_missed := forall T n i j,
  (exists x, 0 < x /\ run_start T n x) -> longest T n i j -> n - j <= i ->
  run_start T n i /\ candidate T n i j.
