package views

import "strings"

const sampleEvent = `{"action":"user.signed_in","actor":{"type":"user","id":"u_1"}}`

// firstEvent needs nothing beyond each language's standard library, but for Rust, which has no HTTP client there.
var firstEvent = []snippet{
	{"curl", `
curl {origin}/v1/events \
  -H "Authorization: Bearer $RECALLED_API_KEY" \
  -d '{event}'`},
	{"Node", `
const response = await fetch("{origin}/v1/events", {
  method: "POST",
  headers: { Authorization: "Bearer " + process.env.RECALLED_API_KEY },
  body: JSON.stringify({event}),
});
console.log(await response.json());`},
	{"Python", `
import json, os, urllib.request

request = urllib.request.Request(
    "{origin}/v1/events",
    data=json.dumps({event}).encode(),
    headers={"Authorization": "Bearer " + os.environ["RECALLED_API_KEY"]},
)
print(json.load(urllib.request.urlopen(request)))`},
	{"Go", `
package main

import (
	"log"
	"net/http"
	"os"
	"strings"
)

func main() {
	event := ` + "`{event}`" + `
	request, _ := http.NewRequest("POST", "{origin}/v1/events", strings.NewReader(event))
	request.Header.Set("Authorization", "Bearer "+os.Getenv("RECALLED_API_KEY"))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		log.Fatal(err)
	}
	defer response.Body.Close()
	log.Println(response.Status)
}`},
	{"PHP", `
<?php
echo file_get_contents('{origin}/v1/events', false, stream_context_create(['http' => [
    'method' => 'POST',
    'header' => ['Authorization: Bearer ' . getenv('RECALLED_API_KEY'), 'Content-Type: application/json'],
    'content' => '{event}',
]]));`},
	{"Ruby", `
require "net/http"

puts Net::HTTP.post(
  URI("{origin}/v1/events"),
  '{event}',
  "Authorization" => "Bearer #{ENV.fetch("RECALLED_API_KEY")}",
  "Content-Type" => "application/json"
).body`},
	{"Java", `
import java.net.URI;
import java.net.http.*;

public class FirstEvent {
  public static void main(String[] args) throws Exception {
    var event = """
        {event}""";
    var request = HttpRequest.newBuilder(URI.create("{origin}/v1/events"))
        .header("Authorization", "Bearer " + System.getenv("RECALLED_API_KEY"))
        .POST(HttpRequest.BodyPublishers.ofString(event))
        .build();
    System.out.println(HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body());
  }
}`},
	{"Rust", `
// cargo add reqwest --features blocking
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let response = reqwest::blocking::Client::new()
        .post("{origin}/v1/events")
        .bearer_auth(std::env::var("RECALLED_API_KEY")?)
        .body(r#"{event}"#)
        .send()?;
    println!("{}", response.text()?);
    Ok(())
}`},
}

var mcpSettings = []snippet{
	{"JSON settings", `
{
  "mcpServers": {
    "recalled": {
      "type": "http",
      "url": "{origin}/v1/mcp",
      "headers": { "Authorization": "Bearer YOUR_API_KEY" }
    }
  }
}`},
	{"VS Code", `
{
  "inputs": [{ "type": "promptString", "id": "recalled-key", "description": "Recalled API key", "password": true }],
  "servers": {
    "recalled": {
      "type": "http",
      "url": "{origin}/v1/mcp",
      "headers": { "Authorization": "Bearer ${input:recalled-key}" }
    }
  }
}`},
	{"curl", `
curl {origin}/v1/mcp \
  -H "Authorization: Bearer $RECALLED_API_KEY" \
  -H 'Content-Type: application/json' \
  -H 'Accept: application/json, text/event-stream' \
  -d '{"jsonrpc":"2.0","id":1,"method":"tools/list"}'`},
}

const mintCommand = `curl {origin}/v1/embed/token \
  -H "Authorization: Bearer $RECALLED_API_KEY" \
  -d '{"organization":"THE_VIEWERS_TENANT"}'`

// fill puts the server's address into a snippet.
func (p Page) fill(text string) string {
	return strings.NewReplacer("{origin}", p.BaseURL, "{event}", sampleEvent).Replace(text)
}

func (p Page) fillAll(snippets []snippet) (filled []snippet) {
	for _, s := range snippets {
		filled = append(filled, snippet{s.label, p.fill(s.text)})
	}
	return filled
}
