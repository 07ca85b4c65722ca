# JupyterLab with GoNB, barmap, pandas and the example notebooks.
# The build context is the root of the clone; compose.yaml sets that up.

# GoNB documents only the tag "latest". To pin it, pass --build-arg GONB_TAG=latest@sha256:...
ARG GONB_TAG=latest
FROM janpfeifer/gonb_jupyterlab:${GONB_TAG}

# 1000 is the Jupyter image's ordinary user, who owns its Python and /notebooks.
USER 1000

COPY docker/requirements.txt /tmp/requirements.txt
RUN python3 -m pip install --no-cache-dir --requirement /tmp/requirements.txt

COPY --chown=1000 . /tmp/barmap
RUN sh /tmp/barmap/docker/install.sh /tmp/barmap /notebooks/barmap

WORKDIR /notebooks/barmap
EXPOSE 8888

# The base image's entry point expects root. Jupyter listens on the container's
# own network, which compose.yaml publishes on 127.0.0.1 alone, and it makes a
# new token at each start.
ENTRYPOINT ["tini", "-g", "--"]
CMD ["jupyter", "lab", "--no-browser", "--ip=0.0.0.0", "--port=8888"]
