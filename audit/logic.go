package audit

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/diegoholiveira/jsonlogic/v3"
	"github.com/go-json-experiment/json/jsontext"
)

// Limits on a JSON Logic rule. Together they bound the work it does on one event.
const (
	MaxLogicBytes     = 4096
	maxLogicDepth     = 32
	maxLogicLoopDepth = 2
)

var (
	loopOperators  = strings.Fields("all some none filter map reduce")
	plainOperators = strings.Fields("var missing missing_some if ?: == === != !== ! !! or and > >= < <= max min + - * / % in cat substr merge")
)

// Logic is a JSON Logic rule over the event as read.
type Logic struct {
	text []byte
}

// ParseLogic checks a rule's operators, size and depth.
func ParseLogic(text []byte) (*Logic, error) {
	compact, err := jsontext.AppendFormat(nil, text)
	switch {
	case err != nil || compact[0] != '{':
		return nil, Invalid("filter", `must be a JSON Logic rule such as {"==":[{"var":"actor.type"},"agent"]}`)
	case len(compact) > MaxLogicBytes:
		return nil, Invalid("filter", "is %d bytes; the limit is %d", len(compact), MaxLogicBytes)
	case nestsDeeperThan(compact, maxLogicDepth):
		return nil, Invalid("filter", "is nested more than %d levels deep", maxLogicDepth)
	}
	return &Logic{compact}, checkLogic(compact, logicPlace{})
}

// logicPlace describes what surrounds a part of a rule.
type logicPlace struct {
	loops int
	// feedsBack is set in the body of map or reduce, whose results can be
	// doubled again and again if they are allowed to grow.
	feedsBack bool
}

func checkLogic(rule []byte, place logicPlace) error {
	members := Members(rule)
	if rule[0] != '{' {
		if place.feedsBack && slices.ContainsFunc(members, func(m Member) bool { return m.Value[0] == '{' || m.Value[0] == '[' }) {
			return Invalid("filter", "may not build arrays inside map or reduce")
		}
		return checkOperands("", members, place)
	}
	if len(members) != 1 {
		return Invalid("filter", `must have exactly one operator in each object; join several with "and"`)
	}
	operator, operands := members[0].Name, members
	if members[0].Value[0] == '[' {
		operands = Members(members[0].Value)
	}
	switch {
	case slices.Contains(loopOperators, operator):
		if place.loops++; place.loops > maxLogicLoopDepth {
			return Invalid("filter", "may nest at most %d array operators", maxLogicLoopDepth)
		}
	case !slices.Contains(plainOperators, operator):
		return Invalid("filter", "uses the unknown operator %q", Cut(operator, MaxTypeChars))
	case place.feedsBack && (operator == "cat" || operator == "merge"):
		return Invalid("filter", "may not use %s inside map or reduce", operator)
	}
	return checkOperands(operator, operands, place)
}

func checkOperands(operator string, operands []Member, place logicPlace) error {
	for i, operand := range operands {
		inner := place
		inner.feedsBack = place.feedsBack || i == 1 && (operator == "map" || operator == "reduce")
		if err := checkLogic(operand.Value, inner); err != nil {
			return err
		}
	}
	return nil
}

// Matches reports whether the rule is truthy for e. A rule that cannot be
// evaluated on an event, for a value of the wrong type say, does not match it.
func (l *Logic) Matches(e *Event) bool {
	truthy := slices.Concat([]byte(`{"!!":[`), l.text, []byte(`]}`))
	result, err := jsonlogic.ApplyRaw(json.RawMessage(truthy), e.AppendJSON(nil))
	return err == nil && string(result) == "true"
}

func (l *Logic) String() string { return string(l.text) }
