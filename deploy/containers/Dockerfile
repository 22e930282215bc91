# Built from the repository's root: docker build --file deploy/containers/Dockerfile --tag techmap .
FROM python:3.11-slim-bookworm AS base

FROM base AS build
COPY . /source
RUN /source/deploy/wheelhouse /wheels \
    && python -m venv /opt/techmap \
    && /opt/techmap/bin/pip install --no-index --find-links /wheels techmap

FROM base
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-liberation libharfbuzz-subset0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 900 --home-dir /var/lib/techmap techmap \
    && install --directory --owner techmap --mode 700 /var/lib/techmap
COPY --from=build /opt/techmap /opt/techmap
ENV PATH=/opt/techmap/bin:$PATH PYTHONUNBUFFERED=1 TECHMAP_DATA_DIR=/var/lib/techmap
USER techmap
WORKDIR /var/lib/techmap
VOLUME /var/lib/techmap
EXPOSE 8000
CMD ["gunicorn", "techmap.wsgi", "--bind", "0.0.0.0:8000", "--workers", "3", "--threads", "4", \
     "--graceful-timeout", "60", "--forwarded-allow-ips=", "--no-control-socket"]
