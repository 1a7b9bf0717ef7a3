package audit

// Verification is the result of checking a log.
type Verification struct {
	OK bool `json:"ok"`
	// Verified counts whole events, and Anonymized erased ones, which are checked too.
	Verified   int64 `json:"verified"`
	Anonymized int64 `json:"anonymized"`
	// Unsigned is always 0: a row without a signature is a failure.
	Unsigned int64    `json:"unsigned"`
	Gaps     []Gap    `json:"gaps"`
	Failure  *Failure `json:"failure"`
}

// Gap is a lawful purge.
type Gap struct {
	At          Time   `json:"at"`
	Reason      string `json:"reason"`
	PurgedCount int64  `json:"purged_count"`
}

// FailureReason names the check that failed.
type FailureReason string

// The reasons for which verification fails.
const (
	HashMismatch       FailureReason = "hash_mismatch"
	SignatureMismatch  FailureReason = "signature_mismatch"
	ChainBroken        FailureReason = "chain_broken"
	ErasureUnsigned    FailureReason = "erasure_unsigned"
	CheckpointMismatch FailureReason = "checkpoint_mismatch"
)

// Failure is the first sign of tampering that verification met.
type Failure struct {
	// EventID and At are nil where no stored event is at fault, as when one is missing.
	EventID *string       `json:"event_id"`
	At      *Time         `json:"at"`
	Reason  FailureReason `json:"reason"`
	// Seq is the position in the log, or 0 if the fault is not at one.
	Seq     int64  `json:"seq"`
	Message string `json:"message"`
	// InHistory is set if the fault is in the project's history, and not among its events.
	InHistory bool `json:"in_history,omitempty"`
}

func (f *Failure) Error() string { return string(f.Reason) + ": " + f.Message }

// Erasure is the result of erasing an actor.
type Erasure struct {
	ActorID          string `json:"actor_id"`
	AnonymizedEvents int64  `json:"anonymized_events"`
	ErasedAt         Time   `json:"erased_at"`
}
