package api

import (
	"encoding/json"
	"errors"
)

// Moment is a time from the instance's start, such as "90", or a date, such as
// "2027-03-22T10:00". In JSON the first is a number and the second a string.
type Moment string

// MarshalJSON writes a number where the moment is one.
func (m Moment) MarshalJSON() ([]byte, error) {
	if number, err := json.Marshal(json.Number(m)); err == nil && m != "" {
		return number, nil
	}
	return json.Marshal(string(m))
}

// UnmarshalJSON takes a number or a string.
func (m *Moment) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(m)) == nil || json.Unmarshal(data, (*json.Number)(m)) == nil {
		return nil
	}
	return errors.New("a moment must be a number, or a date in quotes")
}

// UnmarshalText takes a moment as a flag or a query gives it.
func (m *Moment) UnmarshalText(text []byte) error {
	*m = Moment(text)
	return nil
}
