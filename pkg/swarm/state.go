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
	flights := make([]flight, len(s.islands))
	for i, is := range s.islands {
		flights[i] = is.flight
	}
	var buf bytes.Buffer
	if err := gob.NewEncoder(&buf).Encode(flights); err != nil {
		return nil, fmt.Errorf("swarm: save state: %w", err)
	}
	return buf.Bytes(), nil
}

// UnmarshalBinary takes up a state saved from a swarm with the same Config.
func (s *Swarm) UnmarshalBinary(data []byte) error {
	var flights []flight
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&flights); err != nil {
		return fmt.Errorf("swarm: read state: %w", err)
	}
	mismatch := errors.New("swarm: the state was saved from a swarm of another size")
	if len(flights) != len(s.islands) {
		return mismatch
	}
	for i, f := range flights {
		is := s.islands[i]
		if n := len(is.Position); len(f.Position) != n || len(f.Velocity) != n || len(f.Best) != n ||
			len(f.BestScores) != len(is.BestScores) || f.Leader < 0 || f.Leader >= is.size {
			return mismatch
		}
	}
	for i, f := range flights {
		s.islands[i].flight = f
	}
	return nil
}
