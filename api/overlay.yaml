overlay: 1.0.0
info: {title: Uploads stay streams of bytes in Go, version: "1"}
actions:
  - target: $.components.requestBodies.Upload.content['application/json']
    remove: true
  - target: $.paths['/v1/runs/{id}/replan'].post.requestBody.content['application/json']
    remove: true
  - target: $.paths['/v1/runs/{id}/promise'].post.requestBody.content['application/json']
    remove: true
