package importer

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/recalled/recalled/audit"
	"github.com/recalled/recalled/internal/testenv"
)

// Each shape happened at 10:00 UTC on 1 March 2026.
var shapes = []struct{ format, text, want string }{
	{
		resourceLog.name,
		lines("event_type,resource_type,resource_id,actor_type,actor_id,actor_label,severity,category,description,environment,occurred_at,idempotency_key,do_not_forward,data",
			`order.placed,order,o1,user,u1,Ada,warn,billing,Placed,staging,2026-03-01T10:00:00Z,k1,true,"{""n"":1983516295378495150,""a"":1.0}"`),
		`{"action":"order.placed","environment":"staging","actor":{"type":"user","id":"u1","name":"Ada"},"targets":[{"type":"order","id":"o1"}],` +
			`"metadata":{"n":1983516295378495150,"a":1.0},"description":"Placed","severity":"WARN","category":"billing","idempotencyKey":"k1","doNotForward":true}`,
	},
	{
		organizationLog.name,
		`{"events":[{"orgId":"o1","createdAt":"2026-03-01T10:00:00Z","actorEmail":"redacted","actorSub":"auth0|1","actorType":"user",
			"action":"key.made","resource":"key/7","meta":{"a":1},"ip":"203.0.113.7"}]}`,
		`{"action":"key.made","organization":"o1","actor":{"type":"user","id":"auth0|1"},"targets":[{"type":"resource","id":"key/7"}],` +
			`"metadata":{"a":1,"actorEmail":"redacted"},"severity":"INFO","ipAddress":"203.0.113.7"}`,
	},
	{
		incidentLog.name,
		`{"items":[{"auditId":"a1","timestamp":1772359200000,"action":"alert.ack","actorType":"user","actorId":1983516295378495150,
			"actorEmail":"ada@example.com","resourceType":"alert","resourceId":"al1","incidentId":"i9","metadata":{"auditId":"own"}}]}`,
		`{"action":"alert.ack","actor":{"type":"user","id":"1983516295378495150","email":"ada@example.com"},` +
			`"targets":[{"type":"alert","id":"al1"},{"type":"incident","id":"i9"}],"metadata":{"auditId":"own","auditId_2":"a1"},"severity":"INFO"}`,
	},
	{
		eventDataLog.name,
		`{"events":[{"id":4,"event_type":"login","event_data":"{\"mfa\":true}","ip_address":"203.0.113.7:5123","user_agent":"curl","created_at":"2026-03-01 10:00:00"}]}`,
		`{"action":"login","metadata":{"mfa":true,"id":4,"ip_address":"203.0.113.7:5123"},"severity":"INFO","ipAddress":"203.0.113.7","userAgent":"curl"}`,
	},
	{
		cloudTrail.name,
		`{"Records":[{"eventTime":"2026-03-01T10:00:00Z","eventSource":"s3.amazonaws.com","eventName":"DeleteBucket","awsRegion":"r","errorCode":"AccessDenied",
			"userIdentity":{"type":"IAMUser","arn":"arn:ada","userName":"ada"},"sourceIPAddress":"AWS Internal","requestParameters":{"bucketName":"b"},"recipientAccountId":"11"}]}`,
		`{"action":"s3.DeleteBucket","organization":"11","actor":{"type":"IAMUser","id":"arn:ada","name":"ada"},"targets":[{"type":"AWS::S3::Bucket","id":"b"}],` +
			`"metadata":{"eventSource":"s3.amazonaws.com","awsRegion":"r","errorCode":"AccessDenied","sourceIPAddress":"AWS Internal","requestParameters":{"bucketName":"b"}},"severity":"WARN"}`,
	},
	{
		cloudTrail.name,
		`{"Events":[{"EventName":"AssumeRole","CloudTrailEvent":"{\"eventTime\":\"2026-03-01T10:00:00Z\",\"eventSource\":\"sts.x\",\"eventName\":\"AssumeRole\",` +
			`\"awsRegion\":\"r\",\"userIdentity\":{\"invokedBy\":\"ec2\"},\"resources\":[{\"type\":\"Role\",\"ARN\":\"arn:r\"}]}"}]}`,
		`{"action":"sts.AssumeRole","actor":{"id":"ec2"},"targets":[{"type":"Role","id":"arn:r"}],"metadata":{"eventSource":"sts.x","awsRegion":"r"},"severity":"INFO"}`,
	},
	{
		okta.name,
		`[{"uuid":"u","published":"2026-03-01T10:00:00.000Z","eventType":"user.session.start","displayMessage":"Login","severity":"WARN","client":{"ipAddress":"::1"},
			"actor":{"id":"00u","type":"User","alternateId":"ada@example.com","displayName":"Ada"},"target":[{"id":"0oa","type":"App","displayName":"Mail"},{"type":"NoID"}]}]`,
		`{"action":"user.session.start","actor":{"type":"User","id":"00u","name":"Ada","email":"ada@example.com"},"targets":[{"type":"App","id":"0oa","name":"Mail"}],` +
			`"metadata":{"uuid":"u","target":[null,{"type":"NoID"}]},"description":"Login","severity":"WARN","ipAddress":"::1"}`,
	},
	{
		kubernetes.name,
		`{"kind":"EventList","items":[{"auditID":"a","verb":"create","requestURI":"/x","user":{"username":"ada"},"sourceIPs":["10.0.0.1","10.0.0.2"],
			"objectRef":{"resource":"pods","subresource":"exec","namespace":"n","name":"p"},"requestReceivedTimestamp":"2026-03-01T10:00:00.000000Z"}]}`,
		`{"action":"pods.exec.create","actor":{"type":"user","id":"ada"},"targets":[{"type":"pods","id":"n/p"},{"type":"namespaces","id":"n"}],"metadata":{"auditID":"a",` +
			`"requestURI":"/x","sourceIPs":[null,"10.0.0.2"],"objectRef":{"resource":"pods","subresource":"exec","namespace":"n","name":"p"}},"severity":"INFO","ipAddress":"10.0.0.1"}`,
	},
	{
		gitHub.name,
		lines("action,actor,user,org,repo,created_at", "repo.add_member,ci[bot],bob,acme,acme/site,1772359200000"),
		`{"action":"repo.add_member","organization":"acme","actor":{"type":"bot","id":"ci[bot]"},` +
			`"targets":[{"type":"repository","id":"acme/site"},{"type":"user","id":"bob"}],"severity":"INFO"}`,
	},
	{
		slack.name,
		`{"entries":[{"date_create":1772359200,"action":"file_downloaded","actor":{"type":"user","user":{"id":"W1","name":"Ada","email":"ada@example.com"}},
			"entity":{"type":"file","file":{"id":"F1","name":"a.pdf"}},"context":{"location":{"id":"E1"},"ua":"Slack","ip_address":"192.0.2.1"}}]}`,
		`{"action":"file_downloaded","organization":"E1","actor":{"type":"user","id":"W1","name":"Ada","email":"ada@example.com"},` +
			`"targets":[{"type":"file","id":"F1","name":"a.pdf"}],"severity":"INFO","ipAddress":"192.0.2.1","userAgent":"Slack"}`,
	},
	{
		commonColumns.name,
		record("user.invited", `"actor":"ada@example.com","user_name":"Bob","level":"critical","document_id":3`),
		`{"action":"user.invited","actor":{"id":"ada@example.com","email":"ada@example.com"},"metadata":{"user_name":"Bob","level":"critical","document_id":3},"severity":"FATAL"}`,
	},
}

func contentOf(t *testing.T, draft audit.Draft) string {
	t.Helper()
	if strings.HasPrefix(draft.IdempotencyKey, "import:") {
		draft.IdempotencyKey = ""
	}
	return string(testenv.Must(json.Marshal(draft.Content))(t))
}

func TestEachFormatIsRecognisedAndMapped(t *testing.T) {
	for _, shape := range shapes {
		t.Run(shape.format, func(t *testing.T) {
			got := run(t, shape.text, Options{}).counted(Counts{Imported: 1})
			testenv.Equal(t, "format", got.Formats[0], shape.format)
			testenv.Equal(t, "time", got.drafts[0].OccurredAt.String(), "2026-03-01T10:00:00.000Z")
			testenv.Equal(t, "event", contentOf(t, got.drafts[0]), shape.want)
		})
	}
}

func TestMappingOutranksColumnNames(t *testing.T) {
	mapping := testenv.Must(ParseMapping([]string{"action=Was", "occurredAt=Datum", "time_of_day=Uhrzeit", "target_id=user", "actor.id=wer.login", "category="}))(t)
	text := lines("Bericht", "Datum;Uhrzeit;Was;User;Wer;Category;Action", `01.03.2026;10:00;sperren;bob;{"login":"ada"};c;x`)
	got := run(t, text, Options{Mapping: mapping}).counted(Counts{Imported: 1})
	testenv.Equal(t, "time", got.drafts[0].OccurredAt.String(), "2026-03-01T10:00:00.000Z")
	testenv.Equal(t, "event", contentOf(t, got.drafts[0]),
		`{"action":"sperren","actor":{"id":"ada"},"targets":[{"type":"resource","id":"bob"}],"metadata":{"category":"c","action":"x"},"severity":"INFO"}`)

	run(t, table, Options{Mapping: Mapping{actorID: "nobody"}}).said(`--map names the column "nobody"`)
	run(t, record("a"), Options{Mapping: Mapping{actorID: "nobody"}}).said(`without the "nobody" that --map names`)
	_, err := ParseMapping([]string{"Was=action"})
	testenv.Equal(t, "lists the fields", strings.Contains(fmt.Sprint(err), "FIELD is one of action, actor_email"), true)
}

func TestWhatDoesNotFitAFieldIsKeptInMetadata(t *testing.T) {
	long := strings.Repeat("é", 300)
	targets := strings.Repeat(`{"type":"t","id":"1"},`, audit.MaxTargets) + `{"type":"t","id":"last"}`
	deep := strings.Repeat("[", 40) + strings.Repeat("]", 40)
	got := run(t, record("a", `"actor_name":"`+long+`","idempotency_key":"`+long+`","category":"a\u0000b","targets":[`+targets+`],"deep":`+deep), Options{})
	draft := got.counted(Counts{Imported: 1}).said("too long for its field", "more targets").drafts[0]
	testenv.Equal(t, "name", draft.Actor.Name, strings.Repeat("é", audit.MaxNameChars))
	for path, want := range map[string]string{"actor_name": long, "idempotency_key": long, "category": "a\x00b", "targets.20.id": "last", "deep": deep} {
		testenv.Equal(t, path, audit.PlainText(draft.Metadata.Lookup(path)), want)
	}
}

func TestLargeMetadataLosesOnlyItsLargestValues(t *testing.T) {
	large := func(end string) string {
		return record("a", `"small":1.0,"body":{"id":7,"text":"`+strings.Repeat("x", 11_000)+end+`"}`)
	}
	got := run(t, lines(large("a"), large("b")), Options{}).counted(Counts{Imported: 2, Shortened: 2}).said("2: shortened")
	kept := string(got.drafts[0].Metadata)
	if !strings.HasPrefix(kept, `{"small":1.0,"body":{"id":7,"text":"xxx`) || !strings.HasSuffix(kept, `x… [cut from 11001 bytes]"}}`) || len(kept) < 8000 {
		t.Fatal(kept)
	}
	testenv.Equal(t, "key of a record that differs past the cut", got.drafts[1].IdempotencyKey, run(t, large("b"), Options{}).drafts[0].IdempotencyKey)
}

func TestAnyMetadataCanBeMadeToFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var members []audit.Member
		for range rapid.IntRange(1, 6).Draw(t, "rounds") {
			name := strings.Repeat("n", rapid.SampledFrom([]int{0, 3, 9000}).Draw(t, "name"))
			text := strings.Repeat(rapid.SampledFrom([]string{"x", "\x01", "語", `"`}).Draw(t, "letter"), rapid.IntRange(0, 9000).Draw(t, "length"))
			members = append(members, audit.Member{Name: name, Value: appendString(nil, text)})
			if rapid.Bool().Draw(t, "nest") {
				members = []audit.Member{{Name: "inner", Value: objectOf(members)}}
			}
		}
		whole := objectOf(members)
		fitted, cut := fit(whole)
		if _, err := fitted.Compact(); err != nil || cut != (len(whole) > audit.MaxMetadataBytes) {
			t.Fatalf("%d bytes became %d, cut: %v, error: %v", len(whole), len(fitted), cut, err)
		}
	})
}
