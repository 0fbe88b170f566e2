FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/stepcheck ./cmd/stepcheck && mkdir /out/data

# Certificates and a user that is not root; the server needs no shell and no git.
FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /out/stepcheck /usr/local/bin/stepcheck
COPY --from=build --chown=65532:65532 /out/data /data
ENV STEPCHECK_LISTEN=0.0.0.0:3000 STEPCHECK_DATA_DIR=/data
VOLUME /data
EXPOSE 3000
ENTRYPOINT ["/usr/local/bin/stepcheck"]
CMD ["serve"]
