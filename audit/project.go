package audit

import (
	"regexp"
	"slices"
)

// DefaultEnvironment is the environment that every project has.
const DefaultEnvironment = "production"

// Project is one tenant of the service.
type Project struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	Plan Plan   `json:"plan"`
	Settings
	Environments []string `json:"environments"`
	CreatedAt    Time     `json:"createdAt"`

	EventLogID   int64 `json:"-"`
	HistoryLogID int64 `json:"-"`
}

// Settings are a project's switches.
type Settings struct {
	PublicReceipts bool `json:"publicReceipts"`
	// DeriveKeys gives events that state their time an idempotency key made from their content.
	DeriveKeys bool `json:"deriveIdempotencyKeys"`
}

// CheckEnvironment refuses the name of an environment that the project does not have.
func (p *Project) CheckEnvironment(name string) error {
	if !slices.Contains(p.Environments, name) {
		return Invalid("environment", "%q does not exist; the project has %s", name, Join(p.Environments))
	}
	return nil
}

var environmentName = regexp.MustCompile(`^[a-z0-9][a-z0-9_.-]{0,63}$`)

// CheckEnvironmentName refuses a name that a new environment may not have.
func CheckEnvironmentName(name string) error {
	if !environmentName.MatchString(name) {
		return Invalid("environment", "must be 1 to 64 lower-case letters, digits, dots, dashes or underscores")
	}
	return nil
}

// LogKind says what a log records.
type LogKind string

// The kinds of log.
const (
	EventLog    LogKind = "events"
	HistoryLog  LogKind = "history"
	ActivityLog LogKind = "activity"
)

// Log names one chain. Its signed head repeats Kind and Owner, so that one
// log cannot be passed off as another.
type Log struct {
	ID   int64
	Kind LogKind
	// Owner is the id of the project or user.
	Owner string
}

// Events is the log of what the project's own users did.
func (p *Project) Events() Log { return Log{p.EventLogID, EventLog, p.ID} }

// History is the log of changes to the project itself.
func (p *Project) History() Log { return Log{p.HistoryLogID, HistoryLog, p.ID} }
