// Package optional reads and fills the pointers that stand for optional fields.
package optional

// Value returns the zero value for nil.
func Value[T any](field *T) (value T) {
	if field != nil {
		value = *field
	}
	return value
}

// Of returns nil for the zero value.
func Of[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
