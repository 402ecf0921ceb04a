package swarm

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
)

// MarshalBinary saves the swarm between two runs. The bytes are for the same
// version of this package only.
func (s *Swarm) MarshalBinary() ([]byte, error) {
	states := make([]islandState, len(s.islands))
	for i, is := range s.islands {
		states[i] = is.islandState
	}
	var buf bytes.Buffer
	if err := gob.NewEncoder(&buf).Encode(states); err != nil {
		return nil, fmt.Errorf("swarm: save state: %w", err)
	}
	return buf.Bytes(), nil
}

// UnmarshalBinary takes up a state saved from a swarm with the same Config.
func (s *Swarm) UnmarshalBinary(data []byte) error {
	var states []islandState
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&states); err != nil {
		return fmt.Errorf("swarm: read state: %w", err)
	}
	mismatch := errors.New("swarm: the state was saved from a swarm of another size")
	if len(states) != len(s.islands) {
		return mismatch
	}
	for i, state := range states {
		if !s.islands[i].fits(state) {
			return mismatch
		}
	}
	for i, state := range states {
		s.islands[i].islandState = state
	}
	return nil
}

// fits reports whether a saved state has the island's dimensions.
func (is *island) fits(state islandState) bool {
	n := len(is.Position)
	sameCoordinates := len(state.Position) == n && len(state.Velocity) == n && len(state.Best) == n
	sameScores := len(state.BestScores) == len(is.BestScores)
	leaderExists := state.Leader >= 0 && state.Leader < is.size
	return sameCoordinates && sameScores && leaderExists
}
