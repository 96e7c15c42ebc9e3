--TEST--
APCu keeps its names, loaded before or after, with one warning
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Apcu\Side::skipWithoutReal();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$code = 'echo json_encode([apcu_store("k", 1), count(ZM\Cache\Status::get()["warnings"]), (new ReflectionExtension("apcu"))->getDependencies(), ZM\Cache\Status::get()["memory_total"]]);';
foreach ([[Side::realModule(), Php::extension()], [Php::extension(), Side::realModule()]] as $order) {
    echo trim(Php::run($code, ['extension' => $order, 'apc.shm_size' => '8M'] + Side::ours())->output()), "\n";
}
?>
--EXPECT--
Warning: zm_cache: zm_cache.apcu has no effect, as APCu is loaded and keeps its functions. Remove APCu, or switch it off with `phpdismod apcu` in Unknown on line 0
[true,1,[],134217728]
Warning: zm_cache: zm_cache.apcu has no effect, as APCu is loaded and keeps its functions. Remove APCu, or switch it off with `phpdismod apcu` in Unknown on line 0
[true,1,[],134217728]
