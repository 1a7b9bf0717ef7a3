// Package reference turns the OpenAPI document into plain data for a page, keeping the document's order.
package reference

import (
	"cmp"
	"slices"
	"strings"

	"github.com/recalled/recalled/audit"
)

// Reference is the whole API.
type Reference struct {
	Description string
	Sections    []Section
	Schemas     []Schema
}

// Section is the operations of one tag.
type Section struct {
	Title      string
	Operations []Operation
}

// Operation is one method on one path.
type Operation struct {
	ID, Method, Path, Summary, Description string
	// Needs says which credential it takes.
	Needs                     string
	Parameters, Body, Replies []Field
}

// Schema is a named shape that fields refer to.
type Schema struct {
	Name, Description string
	Fields            []Field
}

// Field is a parameter, a property or a reply.
type Field struct {
	Name, Type, Description string
	// Schema names the Schema that Type refers to, if it does.
	Schema   string
	Required bool
}

// node is a JSON value of the document.
type node []byte

func (n node) at(path string) node { return audit.Metadata(n).Lookup(path) }

func (n node) text(path string) string { return audit.PlainText(n.at(path)) }

func (n node) texts(path string) (list []string) {
	for _, item := range audit.Members(n.at(path)) {
		list = append(list, audit.PlainText(item.Value))
	}
	return list
}

// resolve follows a $ref within the document.
func (n node) resolve(document node) node {
	if ref, ok := strings.CutPrefix(n.text("$ref"), "#/"); ok {
		return document.at(strings.ReplaceAll(ref, "/", "."))
	}
	return n
}

// Parse reads an OpenAPI 3.1 document.
func Parse(text []byte) Reference {
	document := node(text)
	reference := Reference{Description: document.text("info.description")}
	for _, path := range audit.Members(document.at("paths")) {
		for _, method := range audit.Members(path.Value) {
			title := node(method.Value).text("tags.0")
			index := slices.IndexFunc(reference.Sections, func(s Section) bool { return s.Title == title })
			if index < 0 {
				index, reference.Sections = len(reference.Sections), append(reference.Sections, Section{Title: title})
			}
			section := &reference.Sections[index]
			section.Operations = append(section.Operations, parseOperation(document, method.Value, strings.ToUpper(method.Name), path.Name))
		}
	}
	for _, schema := range audit.Members(document.at("components.schemas")) {
		reference.Schemas = append(reference.Schemas, Schema{schema.Name, node(schema.Value).text("description"), fieldsOf(schema.Value, "")})
	}
	return reference
}

func parseOperation(document, n node, method, path string) Operation {
	const jsonSchema = "content.application/json.schema"
	operation := Operation{
		ID: n.text("operationId"), Method: method, Path: path, Summary: n.text("summary"), Description: n.text("description"),
		Needs: needs(n), Body: fieldsOf(n.at("requestBody."+jsonSchema).resolve(document), ""),
	}
	for _, item := range audit.Members(n.at("parameters")) {
		parameter := node(item.Value).resolve(document)
		field := fieldOf(parameter.text("name"), parameter.at("schema"))
		field.Description, field.Required = parameter.text("description"), parameter.text("required") == "true"
		operation.Parameters = append(operation.Parameters, field)
	}
	for _, item := range audit.Members(n.at("responses")) {
		response := node(item.Value).resolve(document)
		if item.Name != "5XX" {
			field := fieldOf(strings.Replace(item.Name, "4XX", "4xx, 5xx", 1), response.at(jsonSchema))
			field.Description = response.text("description")
			operation.Replies = append(append(operation.Replies, field), fieldsOf(response.at(jsonSchema), "")...)
		}
	}
	return operation
}

func needs(operation node) string {
	switch {
	case operation.at("security.0") == nil:
		return "No key"
	case operation.at("security.0.apiKey") == nil:
		return "A token"
	}
	return cmp.Or(operation.text("security.0.apiKey.0"), "Any key")
}

func fieldOf(name string, schema node) Field {
	field := Field{Name: name, Description: schema.text("description"), Type: strings.Join(schema.texts("type"), " or ")}
	field.Type = cmp.Or(field.Type, schema.text("type"))
	if ref := cmp.Or(schema.text("$ref"), schema.text("items.$ref")); ref != "" {
		field.Schema = ref[strings.LastIndex(ref, "/")+1:]
		field.Type = strings.TrimPrefix(field.Type+" of "+field.Schema, " of ")
	}
	if choices := schema.texts("enum"); choices != nil {
		field.Description = strings.TrimSpace(field.Description + " One of: " + strings.Join(choices, ", ") + ".")
	}
	if most := schema.text("maxLength"); most != "" {
		field.Description = strings.TrimSpace(field.Description + " Up to " + most + " characters.")
	}
	return field
}

// fieldsOf lists an object's properties, and those of the objects within it.
func fieldsOf(schema node, prefix string) (fields []Field) {
	for _, property := range audit.Members(schema.at("properties")) {
		field := fieldOf(prefix+property.Name, property.Value)
		field.Required = slices.Contains(schema.texts("required"), property.Name)
		fields = slices.Concat(fields, []Field{field}, fieldsOf(property.Value, field.Name+"."), fieldsOf(node(property.Value).at("items"), field.Name+"[]."))
	}
	return fields
}
