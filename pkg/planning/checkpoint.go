package planning

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/plan/search"
	"github.com/tailrace-hydro/tailrace/internal/version"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// maxCheckpointTargets bounds the particles × targets that are worth saving. A
// larger swarm is flown again from its start.
const maxCheckpointTargets = 2_000_000

// A checkpoint is stored as its seal and then its gob encoding.
type checkpoint struct {
	Done    []outcome
	Current search.State
}

// seal ties an encoded checkpoint to this request and this program.
func (s *session) seal(encoded []byte) ([]byte, error) {
	wire, err := proto.MarshalOptions{Deterministic: true}.Marshal(&v1.OptimizeRequest{Case: s.Source, Settings: s.settings})
	sum := sha256.New()
	sum.Write(fmt.Appendf(wire, "\x00%s\x00%d\x00", version.Version, LatestModelVersion))
	sum.Write(encoded)
	return sum.Sum(nil), err
}

// save hands over a checkpoint. If none can be made, the search goes on without.
func (s *session) save() {
	if s.current.Particles*s.Model.Targets() > maxCheckpointTargets && !s.current.Done() {
		return
	}
	state, err := s.current.Snapshot()
	if err != nil {
		return
	}
	var encoded bytes.Buffer
	if gob.NewEncoder(&encoded).Encode(checkpoint{s.done, state}) != nil {
		return
	}
	if seal, err := s.seal(encoded.Bytes()); err == nil {
		s.Checkpoint(append(seal, encoded.Bytes()...))
	}
}

// restore takes up the finished searches of the checkpoint to resume from, and
// returns the state of the next; nil if there is no usable checkpoint.
func (s *session) restore() *search.State {
	if len(s.Resume) <= sha256.Size {
		return nil
	}
	stored, encoded := s.Resume[:sha256.Size], s.Resume[sha256.Size:]
	if seal, err := s.seal(encoded); err != nil || !bytes.Equal(seal, stored) {
		return nil
	}
	var c checkpoint
	if gob.NewDecoder(bytes.NewReader(encoded)).Decode(&c) != nil {
		return nil
	}
	s.done = c.Done
	return &c.Current
}
