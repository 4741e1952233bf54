// Package examples embeds the sample instances for the web page. Their data is made up.
package examples

import "embed"

// Files are the instances.
//
//go:embed *.json *.csv
var Files embed.FS
