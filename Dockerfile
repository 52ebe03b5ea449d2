FROM caddy:2.10-alpine AS proxy
RUN adduser -D -H -u 10001 proxy && mkdir -p /data /config && chown -R proxy /data /config
COPY deploy/Caddyfile /etc/caddy/Caddyfile
USER proxy

FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/tagbok \
    && /opt/tagbok/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim-bookworm AS tagbok
RUN useradd --system --uid 10001 tagbok && install -d -o tagbok -m 700 /data
COPY --from=build /opt/tagbok /opt/tagbok
ENV PATH=/opt/tagbok/bin:$PATH TAGBOK_DATA_DIR=/data
USER tagbok
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK CMD ["tagbok", "probe", "http://localhost:8000/healthz"]
ENTRYPOINT ["tagbok"]
CMD ["web", "--host", "0.0.0.0"]
