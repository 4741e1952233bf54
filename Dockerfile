FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG out=/out
RUN CGO_ENABLED=0 go build -ldflags=-s -o "$out/parptm" ./cmd/parptm

# PostgreSQL is here for use without --database-url. Its major version must stay
# the same from release to release, or existing volumes would not open.
# Any user id may use /data; the database's own folder in it is closed to others.
FROM debian:bookworm-slim
RUN mkdir -p /etc/postgresql-common/createcluster.d \
 && echo 'create_main_cluster = false' > /etc/postgresql-common/createcluster.d/none.conf \
 && apt-get update \
 && apt-get install -y --no-install-recommends postgresql-15 ca-certificates libnss-wrapper tini \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group parptm \
 && install -d -m 1777 -o parptm -g parptm /data
COPY --from=build /out/parptm /usr/local/bin/parptm
USER 10001:10001
ENV PARPTM_LISTEN=0.0.0.0:8080 PARPTM_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["tini", "--", "parptm"]
CMD ["serve"]
