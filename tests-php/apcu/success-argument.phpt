--TEST--
$success honours types and destructors, also once a key has been read thousands of times
--CGI--
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Hooked;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_store(['hit' => [1], 'false' => false]);
$typed = new class {
    public bool $flag = false;
    public array $list = [];
};
$faults = 0;
for ($round = 0; $round < 3000; $round++) {
    foreach (['hit' => [1], 'false' => false, 'miss' => false] as $key => $value) {
        $text = "counted $round";
        $reads = [apcu_fetch($key), apcu_fetch($key, $plain), apcu_fetch($key, $text), apcu_fetch($key, $typed->flag)];
        $faults += $reads !== array_fill(0, 4, $value) || [$plain, $text, $typed->flag] !== array_fill(0, 3, $key !== 'miss');
        $faults += apcu_fetch([$key]) !== ($key === 'miss' ? [] : [$key => $value]);
    }
}
Show::fact('faults', $faults);
Show::fact('hits and misses', apcu_cache_info(true)['num_hits'], apcu_cache_info(true)['num_misses']);
apcu_store(['miss' => 'now there', 'hit' => 2]);
Show::fact('after a write', apcu_fetch('miss'), apcu_fetch(['hit']));
Show::attempt('a typed property', fn () => apcu_inc('n', 1, $typed->list));
$doomed = new class {
    public function __destruct()
    {
        apcu_delete('n');
    }
};
Show::fact('a destructor that deletes the key', apcu_fetch('n', $doomed), $doomed, apcu_exists('n'));
apcu_store('throws', new Hooked('__wakeup'));
Show::attempt('a hook that throws', function () use (&$plain) {
    return apcu_fetch('throws', $plain);
});
Show::fact('its success', $plain);
?>
--EXPECTF--
faults: 0
hits and misses: 30000.0 15000.0
after a write: "now there" {"hit":2}
a typed property: TypeError: Cannot assign %r(bool|true)%r to reference held by property class@anonymous::$list of type array
a destructor that deletes the key: 1 true false
a hook that throws: RuntimeException: thrown by __wakeup
its success: false
