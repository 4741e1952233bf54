package main

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
)

func submitFlags() (names []string) {
	for _, flag := range kong.Must(&submitCommand{}).Model.Flags {
		names = append(names, strings.ReplaceAll(flag.Name, "-", "_"))
	}
	return names
}

// Values travel by the name of their field, so a missing or misspelt one would be lost in silence.
func TestEveryOptionAndReadingParameterIsAFlagAndInTheQuery(t *testing.T) {
	query, flags := reflect.TypeFor[api.SolveParams](), submitFlags()
	// These come from files and stored runs.
	loaded := []string{"MappingFile", "Earlier", "Parent"}
	holders := []reflect.Type{
		reflect.TypeFor[searchFlags](),
		reflect.TypeFor[planFlags](),
		reflect.TypeFor[readingFlags](),
		reflect.TypeFor[queueFlags](),
	}
	for _, declared := range []reflect.Type{reflect.TypeFor[api.Options](), reflect.TypeFor[intake.Params]()} {
		for field := range declared.Fields() {
			if slices.Contains(loaded, field.Name) {
				continue
			}
			parameter, found := query.FieldByName(field.Name)
			testkit.Equal(t, "whether /v1/solve takes "+field.Name, found, true)
			name, _, _ := strings.Cut(parameter.Tag.Get("form"), ",")
			testkit.Equal(t, "whether submit has a flag for "+name, slices.Contains(flags, name), true)
			held := slices.ContainsFunc(holders, func(holder reflect.Type) bool {
				_, found := holder.FieldByName(field.Name)
				return found
			})
			testkit.Equal(t, "whether a flag's field is named "+field.Name, held, true)
		}
	}
	for field := range reflect.TypeFor[intake.Params]().Fields() {
		_, found := reflect.TypeFor[api.CreateInstanceParams]().FieldByName(field.Name)
		testkit.Equal(t, "whether /v1/instances takes "+field.Name, found, !slices.Contains(loaded, field.Name))
	}
}

// A field whose kind differs between two structs is left out too. Each that is named here is carried by hand.
func TestNoValueIsLostOnItsWay(t *testing.T) {
	for _, hop := range []struct {
		name   string
		lost   []string
		byHand string
	}{
		{"search flags to options", fields.Lost[api.Options, searchFlags](), ""},
		{"plan flags to options", fields.Lost[api.Options, planFlags](), "InitialPlan PinnedPlan"},
		{"queue flags to options", fields.Lost[api.Options, queueFlags](), "Labels"},
		{"reading flags to the reader", fields.Lost[intake.Params, readingFlags](), "Mapping"},
		{"options to the query", fields.Lost[api.SolveParams, api.Options](), "InitialPlan Labels PinnedPlan"},
		{"lists to the query", fields.Lost[api.SolveParams, runs.Lists](), ""},
		{"reading parameters to the query", fields.Lost[api.SolveParams, intake.Params](), "MappingFile Earlier Parent"},
		{"reading parameters to an upload", fields.Lost[api.CreateInstanceParams, intake.Params](),
			"MappingFile Earlier Parent"},
		{"reading parameters to a preview", fields.Lost[api.PreviewInstanceParams, intake.Params](),
			"MappingFile Earlier Parent"},
		{"a replan's query to a solve's", fields.Lost[api.SolveParams, api.ReplanParams](), ""},
		{"a summary to the result", fields.Lost[api.Result, schedule.Summary](), ""},
	} {
		testkit.Equal(t, "what is left out from "+hop.name, strings.Join(hop.lost, " "), hop.byHand)
	}
}
