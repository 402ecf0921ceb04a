package replica_test

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// The recorded case has 2 plants, 3 reservoirs and 4 periods. Its users have 3 priorities.
const (
	recordedTargets    = 2 * 4
	recordedWater      = 3 * 4
	recordedObjectives = 3 + 3
)

// A recording is a model, with the scores that version 0.1.0 gave to some candidates.
type recording struct {
	model      *v1.Model
	objectives []float64
}

// recordings reads what the tailrace-simulation of release 0.1.0 answered on an Evaluate
// stream, for a synthetic cascade whose fixed release is cut. Never edit the file.
func recordings(t *testing.T) (candidates []float64, all []recording) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	var file struct {
		Case    json.RawMessage
		Targets []float64 `json:"targets_kwh"`
		Answers []struct {
			Model      json.RawMessage
			Objectives []float64
		}
	}
	data, err := os.ReadFile("testdata/version1.json")
	check(err)
	check(json.Unmarshal(data, &file))
	for _, answer := range file.Answers {
		m := new(v1.Model)
		check(protojson.Unmarshal(answer.Model, m))
		m.Case = new(v1.Case)
		check(protojson.Unmarshal(file.Case, m.GetCase()))
		all = append(all, recording{m, answer.Objectives})
	}
	return file.Targets, all
}

func evaluate(t *testing.T, client v1.SimulationServiceClient, m *v1.Model, candidates []float64) (*v1.Ready, []float64, error) {
	t.Helper()
	stream := send(t, client, &v1.EvaluateRequest{Message: &v1.EvaluateRequest_Model{Model: m}}, batch(1, candidates))
	_ = stream.CloseSend()
	responses, end := receiveAll(stream)
	if len(responses) != 2 {
		return nil, nil, end
	}
	return responses[0].GetReady(), responses[1].GetScores().GetObjectives(), nil
}

func TestVersionOneGivesTheBitsOfTheFirstRelease(t *testing.T) {
	_, client := start(t)
	candidates, all := recordings(t)
	for n, r := range all {
		for _, version := range []int32{0, 1} {
			r.model.ModelVersion = version
			ready, got, err := evaluate(t, client, r.model, candidates)
			if ready.GetModelVersion() != 1 || ready.GetTargets() != recordedTargets || ready.GetObjectives() != recordedObjectives {
				t.Fatalf("answer %d at version %d: ready is %v, error %v", n, version, ready, err)
			}
			if !slices.Equal(got, r.objectives) {
				t.Errorf("answer %d at version %d:\n got %v\nwant %v", n, version, got, r.objectives)
			}
		}
	}
}

func TestVersionTwoAddsTheReleaseCutAfterTheOverfill(t *testing.T) {
	_, client := start(t)
	candidates, all := recordings(t)
	r := all[1]
	r.model.ModelVersion = 2
	ready, got, err := evaluate(t, client, r.model, candidates)
	if ready.GetModelVersion() != 2 || ready.GetObjectives() != recordedObjectives+1 {
		t.Fatalf("ready is %v, error %v", ready, err)
	}
	var cuts, others []float64
	for scores := range slices.Chunk(got, recordedObjectives+1) {
		cuts, others = append(cuts, scores[1]), slices.Concat(others, scores[:1], scores[2:])
	}
	if slices.Max(cuts) < 1e6 || !slices.Equal(others, r.objectives) {
		t.Errorf("got %v", got)
	}
}

func TestWaterDecisionsNeedVersionTwo(t *testing.T) {
	_, client := start(t)
	_, all := recordings(t)
	m := all[0].model
	m.Rule = v1.Rule_RULE_SCHEDULED
	// The first candidate lets nothing out. The second has the store pass water to the town at the weir.
	const length = recordedTargets + 2*recordedWater
	candidates := make([]float64, 2*length)
	candidates[length+recordedTargets+recordedWater+4] = 1e6

	for version, want := range map[int32]codes.Code{
		0: codes.InvalidArgument, 1: codes.InvalidArgument, planning.LatestModelVersion + 1: codes.FailedPrecondition,
	} {
		m.ModelVersion = version
		if _, _, err := evaluate(t, client, m, candidates); status.Code(err) != want {
			t.Errorf("version %d: got %v, want %v", version, err, want)
		}
	}
	m.ModelVersion = 2
	ready, got, err := evaluate(t, client, m, candidates)
	if ready.GetTargets() != length {
		t.Fatalf("ready is %v, error %v", ready, err)
	}
	const firstShortage = 2
	if saved := got[firstShortage] - got[recordedObjectives+1+firstShortage]; saved != 1e6 {
		t.Errorf("the water passed on saves the town %v m³", saved)
	}
}
