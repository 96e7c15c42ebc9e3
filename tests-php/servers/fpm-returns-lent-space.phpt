--TEST--
What a request was lent is free again after it ends, however it ends
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache.memory' => '8M', 'zm_cache.light_cache.max_strlen' => 0], workers: 2);
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    ZM\Store\LightCache::set('key', [random_bytes(200_000)]) || exit('full');
    $held = ZM\Cache\Test\Hot::read(ZM\Store\LightCache::get(...), 'key');
    ZM\Cache\Status::get()['memory_images'] > 200_000 || exit('full');
    match ($_GET['end']) {
        'return' => null,
        'exit' => exit(),
        'exception' => throw new Exception(),
        'memory_limit' => str_repeat('x', 1 << 30),
        'SIGKILL' => posix_kill(getmypid(), 9),
    };
    PHP);
foreach (['return', 'exit', 'exception', 'memory_limit', 'SIGKILL'] as $end) {
    $responses = $fpm->getMany($page, count: 100, concurrency: 1, query: ['end' => $end]);
    Show::values($end, count(array_filter($responses, fn ($response) => $response->body === 'full')));
}
Show::values($fpm->get($page, ['end' => 'return']), $fpm->crashes());
?>
--EXPECT--
"return" 0
"exit" 0
"exception" 0
"memory_limit" 0
"SIGKILL" 0
"" []
