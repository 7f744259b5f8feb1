# From the top of the checkout: docker build -f deploy/Dockerfile -t rezerv .
FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/rezerv
COPY requirements.txt /source/
RUN /opt/rezerv/bin/pip install --no-cache-dir -r /source/requirements.txt
COPY . /source
RUN /opt/rezerv/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 990 --create-home rezerv \
    && install -d -o rezerv -m 700 /var/lib/rezerv /var/lib/rezerv-keys
COPY --from=build /opt/rezerv /opt/rezerv
ENV PATH=/opt/rezerv/bin:$PATH \
    REZERV_DATA_DIR=/var/lib/rezerv \
    REZERV_KEYRING=/var/lib/rezerv-keys/keyring.json
USER rezerv
VOLUME /var/lib/rezerv /var/lib/rezerv-keys
EXPOSE 8000
ENTRYPOINT ["rezerv"]
CMD ["serve", "--host", "0.0.0.0"]
