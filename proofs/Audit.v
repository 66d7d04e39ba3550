(* The last step of `make proof`. It compiles only if the theorems have the types that Successor.v
   states, and it prints whatever they assume. Nothing is imported, so no name can be shadowed. *)

From Unbordered Require Successor SuccessorProof.

Definition both : Unbordered.Successor.one_candidate /\ Unbordered.Successor.none_is_missed :=
  conj Unbordered.SuccessorProof.one_candidate_holds Unbordered.SuccessorProof.none_is_missed_holds.

Print Assumptions both.
