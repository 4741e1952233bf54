// Package change makes a new instance of an earlier one: by merging a partial instance into its JSON, or by keeping
// the parts that no new table replaces.
package change

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
)

type object map[string]json.RawMessage

// Changes are a partial instance. They merge as in RFC 7396, but lists of things with ids merge by those.
type Changes struct{ fields object }

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// Parse takes a name for messages.
func Parse(name, text string) (Changes, error) {
	var c Changes
	err := json.Unmarshal([]byte(text), &c.fields)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return c, invalid("%s is not JSON: %v at byte %d", name, syntax, syntax.Offset)
	}
	if err != nil {
		return c, invalid("%s must be a JSON object with the fields that change", name)
	}
	return c, nil
}

// MovesOn reports whether they give another now.
func (c Changes) MovesOn() bool { return c.fields["now"] != nil }

// Units has the ids of the machines and resources that they name.
func (c Changes) Units() (ids []string) {
	for _, list := range []string{"machines", "resources"} {
		var entries []object
		_ = json.Unmarshal(c.fields[list], &entries) // ApplyTo names a fault
		for _, entry := range entries {
			ids = append(ids, entry.id())
		}
	}
	return ids
}

func (o object) id() string {
	var text string
	if json.Unmarshal(o["id"], &text) != nil {
		return string(o["id"])
	}
	return text
}

// ApplyTo takes a whole document.
func (c Changes) ApplyTo(document []byte) ([]byte, error) {
	var whole object
	if err := json.Unmarshal(document, &whole); err != nil {
		return nil, err
	}
	if unit := c.fields["time_unit"]; unit != nil && string(unit) != string(whole["time_unit"]) {
		return nil, invalid("time_unit cannot change, since the earlier numbers are in %s", whole["time_unit"])
	}
	jobs := whole["jobs"]
	if err := whole.merge(c.fields, ""); err != nil {
		return nil, err
	}
	if err := c.fitSetups(whole, jobs); err != nil {
		return nil, err
	}
	return json.Marshal(whole)
}

// merge takes the name of the field that the object is, or is in.
func (o object) merge(patch object, within string) (err error) {
	if within == "jobs" || within == "operations" {
		o.dropRivals(patch)
	}
	for _, name := range slices.Sorted(maps.Keys(patch)) {
		value := patch[name]
		isListed := within == "" && (name == "jobs" || name == "machines" || name == "resources") ||
			within == "jobs" && name == "operations"
		switch {
		case string(value) == "null":
			delete(o, name)
		case isListed:
			o[name], err = mergeList(o[name], value, name)
		case within == "calendar" && (name == "closed" || name == "open"):
			o[name], err = joined(o[name], value, name)
		case value[0] == '{':
			o[name], err = mergeObjects(o[name], value, name)
		default:
			o[name] = value
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// dropRivals takes out the earlier fields that would overrule a new one.
func (o object) dropRivals(patch object) {
	var times object
	if patch["processing_time"] != nil && patch["processing_times"] == nil &&
		json.Unmarshal(o["processing_times"], &times) == nil {
		if o["machines"] == nil {
			o["machines"], _ = json.Marshal(slices.Sorted(maps.Keys(times))) // texts always encode
		}
		delete(o, "processing_times")
	}
	if patch["quantity_done"] != nil {
		delete(o, "remaining")
	}
}

func mergeObjects(old, patch json.RawMessage, name string) (json.RawMessage, error) {
	own, changed := object{}, object{}
	_ = json.Unmarshal(old, &own) // what is no object is replaced
	if err := cmp.Or(json.Unmarshal(patch, &changed), own.merge(changed, name)); err != nil {
		return nil, err
	}
	return json.Marshal(own)
}

func joined(old, added json.RawMessage, name string) (json.RawMessage, error) {
	var first, second []json.RawMessage
	_ = json.Unmarshal(old, &first) // there may be none
	if json.Unmarshal(added, &second) != nil {
		return nil, invalid("%s must be an array of periods", name)
	}
	return json.Marshal(append(first, second...))
}

func mergeList(old, patch json.RawMessage, name string) (json.RawMessage, error) {
	var entries, changed []object
	_ = json.Unmarshal(old, &entries) // there may be none
	if json.Unmarshal(patch, &changed) != nil {
		return nil, invalid("%s must be an array of objects", name)
	}
	key := func(entry object) string {
		if name == "machines" || name == "resources" {
			return cell.Fold(entry.id())
		}
		return entry.id()
	}
	index := map[string]int{}
	for at, entry := range entries {
		index[key(entry)] = at
	}

	for number, own := range changed {
		at, known := index[key(own)]
		remove := string(own["remove"])
		delete(own, "remove")
		switch {
		case own.id() == "" && (len(entries) > len(index) || old != nil):
			return nil, invalid("%s[%d] has no id: changes are matched by it", name, number)
		case remove != "" && remove != "true" && remove != "false":
			return nil, invalid("%s[%d].remove is %s: give true or false", name, number, fault.Quote(remove))
		case remove == "true" && !known:
			return nil, invalid("%s has no %s to remove", name, fault.Quote(own.id()))
		case remove == "true":
			entries[at] = nil
			delete(index, key(own))
			continue
		case !known && name != "machines" && name != "resources" && !own.hasWork():
			return nil, invalid("%s has no %s: correct the id, or give a new one its duration", name, fault.Quote(own.id()))
		case !known:
			at, entries = len(entries), append(entries, object{})
			index[cmp.Or(key(own), strconv.Itoa(len(entries)))] = at
		}
		if !known && name == "machines" && len(own) == 2 && own["calendar"] != nil && own.closesOnly() {
			return nil, invalid("there is no machine %s to close: correct the id", fault.Quote(own.id()))
		}
		if err := entries[at].merge(own, name); err != nil {
			return nil, err
		}
	}
	return json.Marshal(slices.DeleteFunc(entries, func(entry object) bool { return entry == nil }))
}

func (o object) hasWork() bool {
	return slices.ContainsFunc([]string{"processing_time", "processing_times", "quantity", "operations", "machines"},
		func(field string) bool { return o[field] != nil })
}

// closesOnly knows a breakdown, which under a mistyped id would add a machine.
func (o object) closesOnly() bool {
	var calendar object
	return json.Unmarshal(o["calendar"], &calendar) == nil && len(calendar) == 1 && calendar["closed"] != nil
}

var byJob = []string{"setup_times", "initial_setup_times", "final_setup_times"}

// fitSetups gives a matrix by job a row and a column for each job that there is now, unless the changes have their own.
func (c Changes) fitSetups(whole object, earlier json.RawMessage) error {
	var before, after []struct{ ID json.RawMessage }
	if c.fields["jobs"] == nil || !slices.ContainsFunc(byJob, func(name string) bool { return whole[name] != nil }) ||
		json.Unmarshal(earlier, &before) != nil || json.Unmarshal(whole["jobs"], &after) != nil {
		return nil //nolint:nilerr // the reader names what is wrong with the jobs
	}
	places := map[string]int{}
	for at, job := range before {
		places[object{"id": job.ID}.id()] = at + 1
	}
	// origins count from 1, and are 0 for a new job.
	var origins []int
	for _, job := range after {
		origins = append(origins, places[object{"id": job.ID}.id()])
	}
	isNew := slices.Contains(origins, 0)
	if !isNew && len(before) == len(after) {
		return nil
	}
	if isNew && whole["setup_times"] != nil && c.fields["setup_times"] == nil && whole["default_setup"] == nil {
		return invalid("the setups are a matrix by job, which lacks the new jobs: give default_setup, or all of setup_times")
	}

	fallback := json.RawMessage(cmp.Or(string(whole["default_setup"]), "0"))
	fitRow := func(row json.RawMessage) json.RawMessage {
		return fitted(row, origins, func(old json.RawMessage) json.RawMessage {
			if old == nil {
				return fallback
			}
			return old
		})
	}
	if whole["setup_times"] != nil && c.fields["setup_times"] == nil {
		whole["setup_times"] = fitted(whole["setup_times"], origins, fitRow)
	}
	for _, name := range byJob[1:] {
		switch {
		case whole[name] == nil || c.fields[name] != nil:
		case isNew && whole["final_setup_times"] != nil && whole["default_setup"] == nil:
			return invalid("%s lacks the new jobs: give all of it, or default_setup", name)
		default:
			whole[name] = fitRow(whole[name])
		}
	}
	return nil
}

// fitted passes fit each job's earlier entry, or nil.
func fitted(array json.RawMessage, origins []int, fit func(json.RawMessage) json.RawMessage) json.RawMessage {
	var old, entries []json.RawMessage
	_ = json.Unmarshal(array, &old) // a new job's row is nil
	for _, origin := range origins {
		var own json.RawMessage
		if origin > 0 && old != nil {
			own = old[origin-1]
		}
		entries = append(entries, fit(own))
	}
	text, _ := json.Marshal(entries) // they are JSON already
	return text
}
