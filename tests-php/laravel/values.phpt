--TEST--
Laravel discovers the driver, whose store keeps any value that can be serialized
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

Show::fact('store and prefix', [Cache::getStore()::class, Cache::getPrefix()]);
Show::fact('remember twice', [Cache::remember('user:1', 60, fn () => 'first'), Cache::remember('user:1', 60, fn () => 2)]);
Show::fact('an object', [Cache::put('list', collect([1.0]), 60), Cache::get('list')->all()]);
Show::fact('false', [Cache::forever('no', false), Cache::get('no', 'default')]);
Show::fact('pull', Cache::pull('user:1'));
Show::fact('forget, absent and present', [Cache::forget('user:1'), Cache::forget('no')]);
?>
--EXPECT--
store and prefix: ["ZM\\Cache\\Laravel\\Store","shop"]
remember twice: ["first","first"]
an object: [true,[1.0]]
false: [true,false]
pull: "first"
forget, absent and present: [false,true]
