package audit_test

import (
	"testing"

	"github.com/recalled/recalled/audit"
)

func TestMostSpecificRuleWins(t *testing.T) {
	var retention audit.Retention
	for _, pattern := range []audit.Pattern{"user.a", "*", "user.*", "user.login.*"} {
		if err := retention.AddRule(audit.Rule{ID: string(pattern), Pattern: pattern, Days: 1}); err != nil {
			t.Fatal(err)
		}
	}
	for action, want := range map[string]string{
		"user.a": "rule:user.a", "user.login": "rule:user.*", "user.login.failed": "rule:user.login.*", "users.x": "rule:*", "user": "rule:*",
	} {
		if expiry, expires := retention.ExpiryOf(action, 0); !expires || expiry.Reason != want {
			t.Errorf("%s: got %v, want %s", action, expiry, want)
		}
	}
}

func TestBadRulesAreRefused(t *testing.T) {
	retention := audit.Retention{Rules: []audit.Rule{{Pattern: "taken", Days: 1}}}
	for _, rule := range []audit.Rule{
		{Pattern: "", Days: 1}, {Pattern: "*.login", Days: 1}, {Pattern: "user*", Days: 1}, {Pattern: "taken", Days: 2},
		{Pattern: "a", Days: 0}, {Pattern: "a", Days: 36_501},
	} {
		if err := retention.AddRule(rule); !audit.HasCode(err, audit.CodeValidation) {
			t.Errorf("%+v: got %v", rule, err)
		}
	}
}
