--TEST--
apcu_evict refuses other words, and under "any" an entry without a lifetime still shows none
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$code = 'apcu_store("key", 1); echo json_encode([apcu_key_info("key")["ttl"], ZM\Cache\Status::keys("apcu")[0]["expires"]]);';
foreach (['any', 'some'] as $value) {
    echo "$value: ", trim(Php::run($code, ['zm_cache.apcu_evict' => $value] + Side::ours())->output()), "\n";
}
?>
--EXPECT--
any: [0,null]
some: Warning: zm_cache: invalid zm_cache.apcu_evict "some": expected expiring or any; using expiring in Unknown on line 0
[0,null]
