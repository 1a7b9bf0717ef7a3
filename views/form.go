package views

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
)

// Form is one form of a page, known by where it posts.
type Form struct {
	Action string
	// Values is nil until the form has been sent; its fields then show their defaults.
	Values url.Values
	Error  *audit.Error
}

// form returns the form that posts to action, with what was typed in it if it was just sent.
func (p Page) form(action string) Form {
	if p.Sent.Action == action {
		return p.Sent
	}
	return Form{Action: action}
}

// field describes an input. Only name and label are needed.
type field struct {
	name, label string
	// kind is the input's type, and value its default.
	kind, value, hint, placeholder, autocomplete string
	required                                     bool
	attrs                                        templ.Attributes
}

// option is one choice of a drop-down or of a group of check boxes.
type option struct{ value, label string }

// options offers values under their own names, after a first choice for none if that has a label.
func options[Text ~string](none string, values []Text) (list []option) {
	if none != "" {
		list = append(list, option{"", none})
	}
	for _, value := range values {
		list = append(list, option{string(value), string(value)})
	}
	return list
}

// including keeps a drop-down from losing a value that it does not list.
func including(list []option, value string) []option {
	if value == "" || slices.ContainsFunc(list, func(o option) bool { return o.value == value }) {
		return list
	}
	return append(slices.Clone(list), option{value, value})
}

func idFor(parts ...string) string {
	return fmt.Sprintf("f%08x", crc32.ChecksumIEEE([]byte(strings.Join(parts, " "))))
}

func (f Form) id(in field) string { return idFor(f.Action, in.name) }

// value never sends a password back to the browser.
func (f Form) value(in field) string {
	if f.Values == nil || in.kind == "password" {
		return in.value
	}
	return f.Values.Get(in.name)
}

func (f Form) checked(name, value string, byDefault bool) bool {
	if f.Values == nil {
		return byDefault
	}
	return slices.Contains(f.Values[name], value)
}

func (f Form) attrs(in field) templ.Attributes {
	attrs := templ.Attributes{"id": f.id(in), "name": in.name, "required": in.required}
	set := func(name, value string) {
		if value != "" {
			attrs[name] = value
		}
	}
	set("placeholder", in.placeholder)
	set("autocomplete", cmp.Or(in.autocomplete, "off"))
	set("aria-describedby", either(in.hint != "", f.id(in)+"-hint", ""))
	if f.Error != nil && f.Error.Details != nil && strings.ReplaceAll(f.Error.Details.Field, " ", "_") == in.name {
		attrs["aria-invalid"] = "true"
	}
	for name, value := range in.attrs {
		attrs[name] = value
	}
	return attrs
}

var (
	nameField            = field{name: "name", label: "Name", required: true, autocomplete: "name"}
	emailField           = field{name: "email", label: "Email", kind: "email", required: true, autocomplete: "username"}
	currentPasswordField = field{name: "current_password", label: "Current password", kind: "password", required: true, autocomplete: "current-password"}
	codeField            = field{name: "code", label: "Code", required: true, autocomplete: "one-time-code", attrs: templ.Attributes{"autofocus": true}}
)

func newPasswordField(label string) field {
	least := strconv.Itoa(account.MinPasswordChars)
	return field{
		name: "password", label: label, kind: "password", required: true, autocomplete: "new-password",
		hint: "At least " + least + " characters.", attrs: templ.Attributes{"minlength": least},
	}
}

func (in field) withValue(value string) field {
	in.value = value
	return in
}
