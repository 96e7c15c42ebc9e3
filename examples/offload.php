<?php

// Run with: scripts/php examples/offload.php

declare(strict_types=1);

use Aol\Offload\Exceptions\OffloadDrainException;
use Aol\Offload\OffloadManager;
use ZM\Store\LightCache;

// Fresh for no time at all, so that every hit here is a stale one. A real program would give `ttl_fresh` too.
$offload = new OffloadManager(default_options: ['ttl_stale' => 60]);
$slowSource = function (): string {
    usleep(200_000);
    return 'rate ' . LightCache::increment('calls');
};

echo "Cold: eight workers ask at once, and one of them computes.\n";
for ($worker = 0; $worker < 8; $worker++) {
    if (pcntl_fork() === 0) {
        LightCache::set("answer $worker", $offload->fetch('rate', $slowSource)->getData());
        exit;
    }
}
while (pcntl_wait($status) > 0) {
}
$answers = array_map(fn (int $worker): string => LightCache::get("answer $worker"), range(0, 7));
echo '  answers: ', json_encode(array_count_values($answers)), "\n";

echo "Stale: the answer is immediate, and the refresh waits for drain().\n";
echo '  before: ', $offload->fetch('rate', $slowSource)->getData(), "\n";
$offload->drain(); // In a web request, call drainOnShutdown() once instead.
echo '  after: ', $offload->getCache()->get('rate')->getData(), "\n";

echo "The source is down: the last good value stays.\n";
$offload->fetch('rate', fn (): never => throw new RuntimeException('connection refused'));
try {
    $offload->drain();
} catch (OffloadDrainException $exception) {
    echo '  drain() reports: ', $exception->getDrainedExceptions()['rate']->getMessage(), "\n";
}
echo '  answer: ', $offload->getCache()->get('rate')->getData(), "\n";
