--TEST--
A write that fails leaves no old value to be served
--EXTENSIONS--
mbstring
--INI--
error_log=/dev/null
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

$writes = [
    'put' => fn (mixed $value) => Cache::put('key', $value, 60),
    'forever' => fn (mixed $value) => Cache::forever('key', $value),
    'putMany' => fn (mixed $value) => Cache::putMany(['key' => $value], 60),
];
foreach ($writes as $name => $write) {
    Show::fact("$name, a Closure", [$write('old'), $write(fn () => 1), Cache::get('key')]);
    Show::fact("$name, too large", [$write('old'), $write(str_repeat('x', 3 << 20)), Cache::get('key')]);
}
?>
--EXPECT--
put, a Closure: [true,false,null]
put, too large: [true,false,null]
forever, a Closure: [true,false,null]
forever, too large: [true,false,null]
putMany, a Closure: [true,false,null]
putMany, too large: [true,false,null]
