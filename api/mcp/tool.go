package mcp

import (
	"context"
	"slices"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/recalled/recalled/account"
	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/request"
)

// action does the work of a tool, resource or prompt. It must call Done on its parameters before it acts.
type action func(context.Context, account.Caller, *audit.Params) (string, error)

type argument struct {
	name, jsonType, description string
	required                    bool
}

func optional(name, jsonType, description string) argument {
	return argument{name, jsonType, description, false}
}

func required(name, description string) argument { return argument{name, "string", description, true} }

type tool struct {
	name, description string
	arguments         []argument
	run               action
	destructive       bool
}

func (t tool) describe() *mcp.Tool {
	schema := &jsonschema.Schema{Type: "object", Properties: map[string]*jsonschema.Schema{}}
	for _, a := range t.arguments {
		schema.Properties[a.name] = &jsonschema.Schema{Type: a.jsonType, Description: a.description}
		if a.required {
			schema.Required = append(schema.Required, a.name)
		}
	}
	return &mcp.Tool{Name: t.name, Description: t.description, InputSchema: schema, Annotations: &mcp.ToolAnnotations{
		ReadOnlyHint: !t.destructive, DestructiveHint: &t.destructive, IdempotentHint: true, OpenWorldHint: new(false),
	}}
}

// handle reports a refusal as the tool's result, where the agent can read it and try again.
func (t tool) handle(ctx context.Context, r *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
	arguments := r.Params.Arguments
	if string(arguments) == "null" {
		arguments = nil
	}
	text, err := t.run.with(ctx, t.arguments, audit.ParseBodyParams(arguments))
	if err != nil {
		shown := request.Fail(ctx, err)
		text = string(shown.Code) + ": " + shown.Message
	}
	return &mcp.CallToolResult{Content: []mcp.Content{&mcp.TextContent{Text: text}}, IsError: err != nil}, nil
}

func (run action) with(ctx context.Context, arguments []argument, params *audit.Params) (string, error) {
	if missing := slices.IndexFunc(arguments, func(a argument) bool { return a.required && !params.Has(a.name) }); missing >= 0 {
		return "", audit.Invalid(arguments[missing].name, "is required")
	}
	return run(ctx, callerIn(ctx), params)
}
