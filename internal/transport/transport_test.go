package transport

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func TestIsLoopback(t *testing.T) {
	for address, want := range map[string]bool{
		"127.0.0.1:1": true, "127.8.9.1:1": true, "[::1]:1": true, "LocalHost:1": true, "localhost": true, "[::1]": true,
		":1": false, "0.0.0.0:1": false, "[::]:1": false, "localhost.example:1": false, "127.0.0.1.example:1": false, "": false,
	} {
		if IsLoopback(address) != want {
			t.Errorf("IsLoopback(%q) = %v", address, !want)
		}
	}
}

// Check makes no connection.
func TestCheck(t *testing.T) {
	for _, test := range []struct {
		address string
		c       Credentials
		want    string
	}{
		{"localhost:1", Credentials{}, ""},
		{"grid.example:1", Credentials{}, "--token-file or --client-cert"},
		{"grid.example:1", Credentials{ServerName: "grid.example"}, "not a loopback"},
		{"grid.example:1", Credentials{flagPrefix: "simulator-"}, "--simulator-token-file"},
		{"grid.example:1", Credentials{Insecure: true}, ""},
		{"grid.example:1", Credentials{Token: "abc\n"}, ""},
		{"grid.example:1", Credentials{Token: "a b"}, "one word"},
		{"localhost:1", Credentials{CAFile: "transport.go"}, "--tls-ca: transport.go holds no certificate"},
		{"localhost:1", Credentials{KeyFile: "key"}, "both the certificate and its key"},
		{"localhost", Credentials{}, "write HOST:PORT"},
		{"localhost:70000", Credentials{}, "write HOST:PORT"},
	} {
		err := test.c.Check(test.address)
		if (err == nil) != (test.want == "") || !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("%s with %+v: got %v, want %q", test.address, test.c, err, test.want)
		}
	}
}

func TestSecretDoesNotPrint(t *testing.T) {
	c := Credentials{Token: "hunter2"}
	encoded, _ := json.Marshal(c)
	if text := fmt.Sprintf("%v %+v %#v %q %s", c, c, c, c.Token, encoded); strings.Contains(text, "hunter2") {
		t.Error(text)
	}
}

func TestFlagBeatsVariableBeatsDefault(t *testing.T) {
	t.Setenv("TAILRACE_A", "2")
	t.Setenv("TAILRACE_MAX_B", "2")
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	a, b, c := flags.Int("a", 1, ""), flags.Int("max-b", 1, ""), flags.Int("c", 1, "")
	if err := errors.Join(flags.Parse([]string{"--a=3"}), FlagsFromEnvironment(flags)); err != nil || *a != 3 || *b != 2 || *c != 1 {
		t.Errorf("got %d, %d, %d and %v; want 3, 2, 1", *a, *b, *c, err)
	}
	t.Setenv("TAILRACE_C", "many")
	if err := FlagsFromEnvironment(flags); !strings.HasPrefix(fmt.Sprint(err), "TAILRACE_C: ") {
		t.Errorf("got %v, want the variable named", err)
	}
}

func TestManyProblemsFitInTrailers(t *testing.T) {
	var problems invalid.List
	for i := range 100 {
		problems.Add(fmt.Sprintf("case.reservoirs[%d].name", i), msgNotAnAddress.With(strings.Repeat("水库", 10*i)))
	}
	s := Status(problems.Err())
	if size := 3*len(s.Message()) + proto.Size(s.Proto())*4/3; size > 7500 {
		t.Errorf("the status may take %d bytes, too near the 8 KiB that clients accept", size)
	}
	back, _ := errors.AsType[*invalid.Error](FromStatus(s.Err()))
	if text := back.Error(); back.Problems[3].Place != "case.reservoirs[3].name" || !strings.HasSuffix(text, "mend these and run again") {
		t.Errorf("got %s", text)
	}
}

func TestProblemsCrossTheWireInAnyLanguage(t *testing.T) {
	sent := invalid.New("--server", i18n.Bracketed.With(msgNotAnAddress.With("dry: 1998; wet"), i18n.FromTo.With(1, 2.5)))
	const chinese = `--server: "dry: 1998; wet" 不是地址；请写成 HOST:PORT，如 127.0.0.1:7400（1至2.5）`
	for name, c := range map[string]struct {
		change func(phrases *v1.ProblemPhrases)
		want   string
	}{
		"the same version":        {func(*v1.ProblemPhrases) {}, chinese},
		"no phrases":              {func(p *v1.ProblemPhrases) { p.Descriptions = nil }, sent.Error()},
		"an unknown id":           {func(p *v1.ProblemPhrases) { p.Descriptions[0].Arguments[0].GetPhrase().Id = "new" }, sent.Error()},
		"an id that has changed":  {func(p *v1.ProblemPhrases) { p.Descriptions[0].Id = "i18n.from_to" }, sent.Error()},
		"an argument that's gone": {func(p *v1.ProblemPhrases) { p.Descriptions[0].Arguments = nil }, sent.Error()},
	} {
		wire, phrases := Status(sent).Proto(), &v1.ProblemPhrases{}
		if err := wire.GetDetails()[1].UnmarshalTo(phrases); err != nil {
			t.Fatal(err)
		}
		c.change(phrases)
		if err := wire.GetDetails()[1].MarshalFrom(phrases); err != nil {
			t.Fatal(err)
		}
		got := FromStatus(status.ErrorProto(wire))
		if said := i18n.Chinese.Say(i18n.Of(got)); got.Error() != sent.Error() || said != c.want {
			t.Errorf("%s: got %q and %q, want %q and %q", name, got, said, sent, c.want)
		}
	}
}
