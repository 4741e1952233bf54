// Package fields carries values between the structs in which one option
// appears: as JSON, as a query parameter and as a flag.
package fields

import "reflect"

// Copy sets each field of target that source has under the same name. A pointer
// stands for an optional value, and the zero value for none. Fields of unlike
// kinds, such as a list and a map, are left to the caller.
func Copy[Target, Source any](target *Target, source Source) {
	from := reflect.ValueOf(source)
	for field, to := range reflect.ValueOf(target).Elem().Fields() {
		if value := from.FieldByName(field.Name); value.IsValid() && !value.IsZero() {
			assign(to, value)
		}
	}
}

// As returns a Target with the fields that source shares with it.
func As[Target, Source any](source Source) (target Target) {
	Copy(&target, source)
	return target
}

// Lost names the fields of Source that Copy leaves to the caller, so that a test can list them.
func Lost[Target, Source any]() (names []string) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Source]()) {
		to, found := reflect.TypeFor[Target]().FieldByName(field.Name)
		if !field.Anonymous && (!found || !fits(field.Type, to.Type)) {
			names = append(names, field.Name)
		}
	}
	return names
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func fits(from, to reflect.Type) bool {
	return pointee(from).Kind() == pointee(to).Kind() && pointee(from).ConvertibleTo(pointee(to))
}

func assign(to, value reflect.Value) {
	if !fits(value.Type(), to.Type()) {
		return
	}
	wanted := pointee(to.Type())
	if to.Kind() == reflect.Pointer {
		to.Set(reflect.New(wanted))
	}
	reflect.Indirect(to).Set(reflect.Indirect(value).Convert(wanted))
}
