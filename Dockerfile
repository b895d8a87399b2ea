FROM python:3.11-slim-bookworm

# WeasyPrint lays out PDF text with these.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --create-home --uid 10001 quakescreen \
    && install -d -o quakescreen -g quakescreen -m 700 /data

ENV PYTHONUNBUFFERED=1 QUAKESCREEN_STATIC=/app/collected
WORKDIR /app
COPY requirements.txt requirements-frame.txt ./
RUN pip install --no-cache-dir --no-deps -r requirements.txt
# OpenSeesPy's licence restricts commercial redistribution, so the image has it only on request.
ARG DETAILED_FRAME=0
RUN if [ "$DETAILED_FRAME" = 1 ]; then \
        apt-get update && apt-get install -y --no-install-recommends libblas3 liblapack3 \
        && rm -rf /var/lib/apt/lists/* \
        && pip install --no-cache-dir --no-deps -r requirements-frame.txt \
        && python -c "import openseespy.opensees"; \
    fi

COPY manage.py LICENSE ./
COPY codes codes
COPY config config
COPY screening screening
COPY templates templates
COPY static static
COPY locale locale
# Loading the settings also compiles the translations. No page uses the ignored files, and they compress slowly.
RUN python manage.py collectstatic --noinput \
    --ignore "*.map" --ignore "*.rtl.*" --ignore "*-src*.js" --ignore rest_framework --ignore "bootstrap*.js" --ignore "jquery*"
# The code belongs to root, so the app can read it but not change it, whatever the checkout's modes were.
RUN rm -rf var && chmod -R u=rwX,go=rX .

ENV QUAKESCREEN_DATA=/data QUAKESCREEN_PRODUCTION=1
USER quakescreen
EXPOSE 8000
CMD ["gunicorn", "config.wsgi", "--bind=0.0.0.0:8000", "--threads=100", "--no-control-socket"]
