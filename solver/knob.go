package solver

import (
	"os"
	"strconv"
)

func knob(name string, value int) int {
	if v, err := strconv.Atoi(os.Getenv("K_" + name)); err == nil {
		return v
	}
	return value
}
