# docker compose -f docker/compose.yaml up --build
# Then open the 127.0.0.1 address that it prints, with its token.
services:
  barmap:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      - "127.0.0.1:8888:8888"
    volumes:
      # Docker fills this with the examples once, and it keeps your changes.
      - barmap-notebooks:/notebooks/barmap/notebooks
      # Your own files, which a notebook reads as ../data/NAME.
      - "${BARMAP_DATA:-../datasets}:/notebooks/barmap/data:ro"

volumes:
  barmap-notebooks:
