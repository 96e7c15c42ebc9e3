--TEST--
A time limit that strikes among calls leaves the table in order
--INI--
zm_cache.memory=4M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$work = function (int $child): void {
    register_shutdown_function(fn () => LightCache::set("ending$child", substr(error_get_last()['message'], 0, 22)));
    ini_set('display_errors', '0');
    ini_set('log_errors', '0');
    set_time_limit(1);
    for ($cache = new SimpleCache(), $rows = Samples::rows(200), $i = 0;; $i++) {
        $cache->set('key' . $i % 5000, $i % 2 ? $rows : (object) $rows);
        $cache->get('key' . $i % 4999);
    }
};
$children = [new Fork(fn () => $work(0)), new Fork(fn () => $work(1))];
Show::fact('statuses', array_map(fn (Fork $child) => $child->wait(), $children));
Show::fact('faults in the table', Status::verify());
Show::fact('recoveries', Status::get()['recoveries']);
// Any fatal error would give that status.
Show::fact('errors', array_map(LightCache::get(...), ['ending0', 'ending1']));
Show::fact('there were hits', Status::get()['spaces']['pools']['hits'] > 0);
?>
--EXPECT--
statuses: [255,255]
faults in the table: []
recoveries: 0
errors: ["Maximum execution time","Maximum execution time"]
there were hits: true
