package audit

import "slices"

// Permission is one thing that a caller may do in a project.
type Permission string

// The permissions that an API key can hold are called scopes.
const (
	WriteEvents Permission = "events:write"
	ReadEvents  Permission = "events:read"
	ReadExports Permission = "exports:read"
	EraseActors Permission = "actors:delete"
	MintEmbeds  Permission = "embed:write"
)

// The permissions that only people hold.
const (
	// ManageProject covers settings, keys, retention and members.
	ManageProject Permission = "project:manage"
	// OwnProject covers destinations, ownership, wiping and deletion.
	OwnProject Permission = "project:own"
	// AssignPlan is the operator's alone.
	AssignPlan Permission = "plan:assign"
)

// Scopes lists the permissions that an API key can hold.
var Scopes = []Permission{WriteEvents, ReadEvents, ReadExports, EraseActors, MintEmbeds}

// Role is a person's standing in a project.
type Role string

// The roles. An operator acts through the command line or runs the server, and is not a member.
const (
	Viewer   Role = "viewer"
	Admin    Role = "admin"
	Owner    Role = "owner"
	Operator Role = "operator"
)

// Permissions lists what the role may do.
func (r Role) Permissions() []Permission {
	switch r {
	case Viewer:
		return []Permission{ReadEvents, ReadExports}
	case Admin:
		return append(slices.Clone(Scopes), ManageProject)
	case Owner:
		return append(Admin.Permissions(), OwnProject)
	case Operator:
		return append(Owner.Permissions(), AssignPlan)
	}
	return nil
}

// Origin is where a request came from.
type Origin struct {
	IPAddress string
	UserAgent string
}

// Access is what one caller may do in one project. Every operation on a
// project takes one and checks it, whichever door the caller came in by.
type Access struct {
	Project Project
	// Actor and Origin go into the project's history.
	Actor  Actor
	Origin Origin

	Permissions []Permission
	// Environments is nil where the caller covers all of them.
	Environments []string
	// Organization, if set, confines the caller to that tenant's events.
	Organization string
}

// Can reports whether the caller holds the permission.
func (a *Access) Can(permission Permission) bool { return slices.Contains(a.Permissions, permission) }

// Require refuses a caller who lacks the permission.
func (a *Access) Require(permission Permission) error {
	switch {
	case a.Can(permission):
		return nil
	case permission == OwnProject:
		return Errorf(CodeForbidden, "only the project's owner may do this")
	case permission == AssignPlan:
		return Errorf(CodeForbidden, "only the server's operator may do this")
	case permission == ManageProject || a.Actor.Type == ActorUser:
		return Errorf(CodeForbidden, "only the project's owner and admins may do this")
	}
	return Errorf(CodeForbidden, "this needs the %s scope, which the key lacks", permission)
}

// The actor types of the service's own logs.
const (
	ActorUser     = "user"
	ActorKey      = "api_key"
	ActorOperator = "operator"
)

// Sees reports whether an event of that environment and organization is the caller's to see.
func (a *Access) Sees(environment, organization string) bool {
	return a.covers(environment) && (a.Organization == "" || a.Organization == organization)
}

func (a *Access) covers(environment string) bool {
	return a.Environments == nil || slices.Contains(a.Environments, environment)
}

// Confine narrows a filter to what the caller may see, and refuses one that asks for more.
func (a *Access) Confine(f Filter) (Filter, error) {
	for _, environment := range f.Environments {
		if !a.covers(environment) {
			return f, errUncovered(environment)
		}
	}
	if len(f.Environments) == 0 {
		f.Environments = a.Environments
	}
	if a.Organization != "" {
		if f.Organization != "" && f.Organization != a.Organization {
			return f, Errorf(CodeForbidden, "organization is fixed by the token and cannot be changed")
		}
		f.Organization = a.Organization
	}
	return f, nil
}

// WriteEnvironment resolves the environment that an event names, or leaves unnamed.
func (a *Access) WriteEnvironment(named string) (string, error) {
	switch {
	case named == "" && len(a.Environments) == 1:
		return a.Environments[0], nil
	case named == "":
		return "", Invalid("environment", "is required, because the key covers more than one")
	case !a.covers(named):
		return "", errUncovered(named)
	}
	return named, a.Project.CheckEnvironment(named)
}

func errUncovered(environment string) error {
	return Errorf(CodeForbidden, "the key does not cover environment %q", environment)
}
