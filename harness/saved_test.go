package harness

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/wssconform/wssconform/harness/internal/fixture"
	"github.com/wssconform/wssconform/reference"
	"github.com/wssconform/wssconform/reference/spec"
	"github.com/wssconform/wssconform/vectors"
)

const (
	keptResults   = "testdata/results-schema-1.json"
	resultsSchema = "../docs/results.schema.json"
)

func asDocument(t *testing.T, data []byte) any {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return document
}

func marshalled(t *testing.T, results Results) []byte {
	t.Helper()
	data, err := json.Marshal(results)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The kept file is a real run's. Never regenerate it: it stands for what users have stored.
func TestResultsOfSchema1AreReadWhole(t *testing.T) {
	results, err := ReadResults(keptResults)
	if err != nil {
		t.Fatal(err)
	}
	if len(results.Causes) == 0 || results.Failed(spec.Specification)+results.Failed(spec.Safety) != 2 {
		t.Errorf("the causes are %+v", results.Causes)
	}
	read := asDocument(t, marshalled(t, results)).(map[string]any)
	delete(read, "verdict")
	delete(read, "causes")
	for _, r := range read["results"].([]any) {
		if fields := r.(map[string]any); (fields["outcome"] == "fail") != (fields["ground"] != nil) {
			t.Errorf("%s is %s on the ground %v", fields["id"], fields["outcome"], fields["ground"])
		} else {
			delete(fields, "ground")
		}
	}
	if !reflect.DeepEqual(read, asDocument(t, fixture.ContentOf(t, ".", keptResults))) {
		t.Error("something was lost or changed in reading")
	}
	if results.Verdict() != DoesNotConform || results.Count(Fail) != 2 || results.ExitStatus() != 1 {
		t.Errorf("got %s with %d failures and status %d", results.Verdict(), results.Count(Fail), results.ExitStatus())
	}
}

func TestUnusableResultsAreRefusedWithTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "whole results.json",
		"{\n\"schema\": 1,\n\"results\": [": "line 3",
		`{"schema": 3, "results": {}}`:      "upgrade wssconform",
		`{"schema": 1, "cases": []}`:        `lacks "schema" or "results"`,
		`{"schema": 2, "results": [{"id": "a", "exchange": {"request": {"bodySpans": [{"shared": "b", "to": 1}]}}}]}`: `"b", which is missing`,
		`[]`: "is not a results.json",
		`{"schema": 1, "results": [{"id": "a", "outcome": "FAIL"}]}`: `"FAIL" is not one of`,
	} {
		path := filepath.Join(t.TempDir(), "results.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadResults(filepath.Dir(path)); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTheSchemaDescribesEveryFieldOfTheResults(t *testing.T) {
	type object struct{ Properties map[string]json.RawMessage }
	var schema struct {
		object
		Defs map[string]object `json:"$defs"`
	}
	if err := json.Unmarshal(fixture.ContentOf(t, ".", resultsSchema), &schema); err != nil {
		t.Fatal(err)
	}
	delete(schema.Properties, "verdict") // which is a method
	schema.Defs["Results"] = schema.object
	var compare func(reflect.Type)
	compare = func(kind reflect.Type) {
		for kind.Kind() == reflect.Pointer || kind.Kind() == reflect.Slice {
			kind = kind.Elem()
		}
		if kind.Kind() != reflect.Struct || kind.PkgPath() == "time" {
			return
		}
		var names []string
		for field := range kind.Fields() {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.IsExported() {
				names = append(names, name)
				compare(field.Type)
			}
		}
		if described := slices.Sorted(maps.Keys(schema.Defs[kind.Name()].Properties)); !slices.Equal(described, slices.Sorted(slices.Values(names))) {
			t.Errorf("%s has %v, and the schema describes %v", kind.Name(), names, described)
		}
	}
	compare(reflect.TypeFor[Results]())
}

func acceptingRun(t *testing.T, change func(*Target)) Results {
	target := Target(fixture.Serving(t, fixture.Answering(http.StatusOK, `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>the-reply</Body></Envelope>`)))
	change(&target)
	cases := slices.DeleteFunc(target.Cases(), func(c vectors.Case) bool {
		return !slices.Contains([]vectors.CaseID{"holder-of-key/valid@saml20.soap11", "conditions/wrong-audience@saml20.soap11"}, c.ID)
	})
	return NewRun(target, cases, Options{}).Results()
}

func TestAFindingCarriesItsEvidenceUnlessMessagesAreLeftOut(t *testing.T) {
	full := acceptingRun(t, func(target *Target) { target.Stack = "cxf" })
	finding := full.Results[1]
	if !slices.ContainsFunc(finding.Difference, func(line vectors.DiffLine) bool {
		return line.Kind == vectors.DiffAdded && strings.Contains(line.Text, "another-service")
	}) || !strings.Contains(finding.CXF, "audience-restriction") || full.Results[0].Difference != nil {
		t.Errorf("got %+v and %q", finding.Difference, finding.CXF)
	}
	bare := full.WithoutMessages()
	for _, text := range []string{"the-reply", "soap:Envelope", "another-service"} {
		if bytes.Contains(marshalled(t, bare), []byte(text)) || !bytes.Contains(marshalled(t, full), []byte(text)) {
			t.Errorf("%q should be in the full results only", text)
		}
	}
	schema, err := jsonschema.NewCompiler().Compile(resultsSchema)
	if err != nil {
		t.Fatal(err)
	}
	for _, data := range [][]byte{marshalled(t, full), marshalled(t, bare), fixture.ContentOf(t, ".", keptResults)} {
		if err := schema.Validate(asDocument(t, data)); err != nil {
			t.Error(err)
		}
	}
	if schema.Validate(asDocument(t, bytes.Replace(marshalled(t, full), []byte(`"fail"`), []byte(`"bad"`), 1))) == nil {
		t.Error("the schema takes any outcome")
	}
}

func TestASendersFindingsAreNotQuotedWithoutMessages(t *testing.T) {
	log := NewSenderLog("client")
	log.Add("request", reference.Request{XML: []byte("<a/>")}, &reference.Inspection{
		Dialect: spec.SAML20, SOAP: spec.SOAP11,
		Findings: []reference.Finding{{Requirement: "soap.envelope", Level: spec.Must, Message: "the patient's name"}},
	})
	quotes := func(results Results) bool { return bytes.Contains(marshalled(t, results), []byte("patient")) }
	if full := log.Results(); !quotes(full) || quotes(full.WithoutMessages()) {
		t.Error("the finding's text should be in the full results only")
	}
}
