--TEST--
add, incr and decr are atomic across workers
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$machine = (new Site(posts: 0))->machine(workers: 4);
$machine->run('wp_cache_set("count", "1000");');
$script = $machine->script(<<<'PHP'
    for ($key = $won = 0; $key < 500; $key++) {
        $won += (int) wp_cache_add($key, getmypid(), 'locks');
        wp_cache_incr('count', 3);
        wp_cache_decr('count');
    }
    return $won;
    PHP);
$responses = $machine->fpm()->getMany($script, count: 8, concurrency: 4);
echo 'adds that won: ', array_sum(array_map(fn ($response) => $response->json(), $responses)), "\n";
echo 'count: ', $machine->run('return wp_cache_get("count");'), "\n";
?>
--EXPECT--
adds that won: 500
count: 9000
