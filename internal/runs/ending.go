package runs

import "github.com/parptm/parptm/api"

// Ending is how a run ended. Its JSON is a stored format.
type Ending struct {
	Status            api.Status
	Optimal           bool
	StopReason, Error *string
	// Final is set if it ends the run's other shares too.
	Final bool
	// Method and Warnings are the result's. Earlier releases stored neither.
	Method, Warnings []string
}
