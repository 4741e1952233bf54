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

func assign(to, value reflect.Value) {
	value = reflect.Indirect(value)
	wanted := to.Type()
	if wanted.Kind() == reflect.Pointer {
		wanted = wanted.Elem()
	}
	if value.Kind() != wanted.Kind() || !value.CanConvert(wanted) {
		return
	}
	if to.Kind() == reflect.Pointer {
		to.Set(reflect.New(wanted))
	}
	reflect.Indirect(to).Set(value.Convert(wanted))
}
