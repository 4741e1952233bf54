// Package api holds the types, the strict chi server and the Go client that are
// generated from openapi.yaml. Start with [NewClientWithResponses].
package api

//go:generate go run github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen@v2.9.0 -config codegen.yaml ../openapi.yaml
//go:generate go run github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen@v2.9.0 -config codegen-spec.yaml ../openapi.yaml
