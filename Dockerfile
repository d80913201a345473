# The bot. See docs/bot.md.
FROM node:24-bookworm-slim AS base
# tini reaps the git and buf that a killed worker leaves behind.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates git tini \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app

FROM base AS build
COPY . .
RUN npm ci --ignore-scripts && npm run build

FROM base
COPY --from=build /app/package.json /app/app.yml ./
# All else is in the bundle.
COPY --from=build /app/node_modules/@bufbuild node_modules/@bufbuild
COPY --from=build /app/dist dist
USER node
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "node", "dist/cli.js"]
CMD ["bot"]
