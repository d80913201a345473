# The bot with a queue that outlasts it. It takes APP_ID, PRIVATE_KEY and WEBHOOK_SECRET from .env. See docs/bot.md.
services:
  bot:
    build: .
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
      REDIS_URL: redis://redis:6379
      # None, unless .env names some: a repository could otherwise have the bot fetch from this network.
      API_STEWARD_ALLOW_HOSTS: ${API_STEWARD_ALLOW_HOSTS:-}
    ports:
      - "3000:3000"
    depends_on:
      redis:
        condition: service_healthy
    restart: unless-stopped
    # Longer than API_STEWARD_DRAIN_SECONDS.
    stop_grace_period: 30s
  redis:
    image: redis:7-alpine
    command: ["redis-server", "--appendonly", "yes", "--maxmemory-policy", "noeviction"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
    restart: unless-stopped
    volumes:
      - queue:/data
volumes:
  queue:
