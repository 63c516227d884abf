FROM rust:1.95.0-slim-bookworm AS build
WORKDIR /build
COPY Cargo.toml Cargo.lock build.rs ./
COPY benches benches
COPY migrations migrations
COPY src src
RUN cargo build --release --locked

FROM debian:12.11-slim
# git dates undated entries, from a mount that another user may own. Probes use wget.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends git wget \
    && rm -rf /var/lib/apt/lists/* \
    && git config --system safe.directory '*'
COPY --from=build /build/target/release/sdd-coverage /usr/local/bin/
# Served when nothing is mounted over it.
COPY . /workspace
WORKDIR /workspace
USER 1000:1000
# The index stays out of the project, which replicas may share. No port is set, so that API_PORT can be.
# @req SCS-OPS-004
ENV SDD_HOST=0.0.0.0 SDD_INDEX=/tmp/sdd-coverage/index.db
EXPOSE 4010
HEALTHCHECK --start-period=10s CMD for port in "$SDD_PORT" "$API_PORT" 4010; do case "$port" in ''|*[!0-9]*) ;; *) wget -q -O - "http://127.0.0.1:$port/healthcheck" | grep -q '"healthy"'; exit ;; esac; done
ENTRYPOINT ["sdd-coverage"]
CMD ["serve"]
